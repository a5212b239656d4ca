"""Measures the varelim interpreters and reports on the measurements."""
