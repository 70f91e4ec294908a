"""Which lines are taken for loaded pallets. A booking does not say."""

from stowline.model import CargoLine
from stowline.model.practice import FORKLIFT_KG

# EUR1, EUR2, GMA, T11 and CP3, with the longer side first.
_DECKS_CM = ((120, 80), (120, 100), (121.9, 101.6), (110, 110), (114, 114))
_NEAR_CM = 2


def is_pallet(line: CargoLine) -> bool:
    """An upright piece for a forklift, with the footprint of a common deck."""
    if line.vertical_sides != "h" or (line.weight_kg or 0) <= FORKLIFT_KG:
        return False
    short, long = sorted((line.length_cm, line.width_cm))
    return any(max(abs(long - a), abs(short - b)) <= _NEAR_CM for a, b in _DECKS_CM)
