"""The benchmark programs, their right answers, and the profiles that say what a run measures."""

from .entries import Catalog, Profile, Program
from .manifest import load

__all__ = ["Catalog", "Profile", "Program", "load"]
