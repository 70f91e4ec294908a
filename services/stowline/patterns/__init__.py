"""Which patterns are worth trying next?"""

from stowline.patterns.service import PatternMaker
from stowline.patterns.warm_up import warm_up

__all__ = ["PatternMaker", "warm_up"]
