"""Which patterns, and how many of each, cover the cargo most cheaply?"""

from stowline.selection.selectors import warm_up
from stowline.selection.service import Selector

__all__ = ["Selector", "warm_up"]
