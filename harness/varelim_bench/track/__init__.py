"""Tracks optimizations: what each rule is worth, and what each commit did to the cost."""
