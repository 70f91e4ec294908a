"""Whether one box, alone on the floor of a container, can keep the limits on balance."""

import numpy as np

from stowline.geometry.balance import window
from stowline.geometry.instance import Instance
from stowline.geometry.ticks import X, Y, Z
from stowline.protocols.messages import BOX, COLUMNS, CORNER, COUNTS, LINE, Bools, Ints


def lone_placements(instance: Instance, offer: int) -> Ints:
    """One placement of one box for each orientation that has a valid place, nearest the middle."""
    space, stances = instance.spaces[offer], instance.orientations
    lines, sides = instance.lines[stances["line"]], stances["sides"].astype(np.int64)
    is_valid = instance.takes[offer, stances["line"]] & space.fits(sides)
    rows, limits = np.zeros((len(stances), COLUMNS), np.int64), space.limits
    rows[:, LINE], rows[:, BOX], rows[:, COUNTS] = stances["line"], sides, 1
    is_weighed, height = lines["weight"] > 0, sides[:, Z] / 2
    weights = np.where(is_weighed, lines["weight"], 1.0)
    is_kept = height <= limits["max_height"] * limits["sides"][Z]
    for axis, least in ((X, space.least_x(lines, sides[:, X])), (Y, 0)):
        low, high = window(limits, axis, weights, height)
        centre, half = np.clip(limits["sides"][axis] / 2, low + 1, high - 1), sides[:, axis] / 2
        centre = np.where(high - low > 2, centre, (low + high) / 2)
        start = np.clip(np.rint(centre - half), least, space.inside[axis] - sides[:, axis])
        rows[:, CORNER.start + axis] = start
        is_kept &= (low <= start + half) & (start + half <= high)
    return np.asarray(rows[is_valid & (is_kept | ~is_weighed)])


def goes_alone(instance: Instance, offer: int) -> Bools:
    """For each line. One that does not may still travel with other cargo as its counterweight."""
    if not instance.spaces[offer].is_balanced:
        return np.asarray(instance.takes[offer])
    lines = lone_placements(instance, offer)[:, LINE]
    return np.bincount(lines, minlength=len(instance.lines)) > 0
