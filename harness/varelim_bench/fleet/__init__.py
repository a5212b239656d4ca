"""One run on each of many machines: ship the source, build, measure, bring the file back."""

from .dispatch import Outcome, dispatch
from .hosts import Host, read_hosts

__all__ = ["Host", "Outcome", "dispatch", "read_hosts"]
