"""Checks a finished plan against its booking. It shares no code with the search."""

from stowline.verify.checker import ensure_valid, find_violations
from stowline.verify.practice import Miss, find_misses
from stowline.verify.violation import InvalidPlanError, Violation

__all__ = [
    "InvalidPlanError",
    "Miss",
    "Violation",
    "ensure_valid",
    "find_misses",
    "find_violations",
]
