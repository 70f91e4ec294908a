"""Where the weight lies, against the advice of the CTU Code (annex 7)."""

from collections.abc import Iterator

from stowline.model import Offer, Point
from stowline.model.practice import MOST_IN_ONE_HALF, MOST_OFFSET
from stowline.verify.grids import Floats, Grids, X

# Keeps a load that is exactly at a limit from drawing a warning.
_SLACK = 1e-6


def centre_of_gravity(boxes: Grids, placement_kg: Floats) -> Point | None:
    if not placement_kg.any():
        return None
    centre = (boxes.low + boxes.high) / 2 @ placement_kg / placement_kg.sum()
    x, y, z = centre.round(6).tolist()
    return Point(x_cm=x, y_cm=y, z_cm=z)


def balance_warnings(
    centre: Point, boxes: Grids, placement_kg: Floats, offer: Offer
) -> Iterator[str]:
    for position, inside, direction, ends in (
        (centre.x_cm, offer.length_cm, "length", (" towards the nose", " towards the door")),
        (centre.y_cm, offer.width_cm, "width", ("", "")),
    ):
        offset = position / inside - 0.5
        if abs(offset) > MOST_OFFSET + _SLACK:
            yield (
                f"The centre of gravity is {abs(offset):.1%} of the {direction} off the middle"
                f"{ends[offset > 0]}; the CTU Code advises at most {MOST_OFFSET:.0%}."
            )
    low, high = boxes.low[X], boxes.high[X]
    before_middle = ((offer.length_cm / 2 - low) / (high - low)).clip(0, 1)
    in_nose_half = float(before_middle @ placement_kg / placement_kg.sum())
    share, half = max((in_nose_half, "nose"), (1 - in_nose_half, "door"))
    if share > MOST_IN_ONE_HALF + _SLACK:
        yield (
            f"{share:.1%} of the cargo's weight is in the {half} half; the CTU Code advises at "
            f"most {MOST_IN_ONE_HALF:.0%} in half the length."
        )
