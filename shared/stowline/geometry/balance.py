"""Where a pattern's centre of gravity may be, and how far a shift can bring it there."""

import math

import numpy as np

from stowline.geometry.ticks import NO_LIMIT, TICKS_PER_CM, X, Y, Z, side_ticks
from stowline.jit.compiled import kernel, subroutine
from stowline.jit.records import Record, Records, record_type
from stowline.model import Offer, Rules
from stowline.model.practice import MOST_OFFSET

# A little inside the CTU Code's 5%, so that a rounded figure is inside it too.
GOOD_OFFSET = 0.048
# What is forgiven, so that a load exactly at a limit keeps it. The verifier forgives a little more.
_TOLERANCE, _TOLERANCE_DEG, _TOLERANCE_KG = 4e-7, 5e-7, 5e-5
_LIMIT_TOLERANCE = 9e-7

LIMITS = record_type(
    inside=(np.float64, 3),
    # The same, not rounded to whole ticks. The limits are shares of these.
    sides=(np.float64, 3),
    max_offset=(np.float64, 2),
    max_height=np.float64,
    tilt_slope=(np.float64, 2),
    kingpin_x=np.float64,
    axle_x=np.float64,
    # The cargo's greatest moment about the other support, in kg ticks.
    kingpin_moment=np.float64,
    axle_moment=np.float64,
    # How far the cargo space lets a pattern slide.
    most_slide=np.int32,
    follows_practice=np.bool_,
)

MASS = record_type(
    weight=np.float64,
    moment=(np.float64, 3),
    # How far the whole pattern can slide towards the origin, and away from it.
    slack_back=(np.int32, 2),
    slack_on=(np.int32, 2),
)


def limits_balance(rules: Rules, offer: Offer) -> bool:
    """Whether any rule limits the centre of gravity in this container."""
    limits = (
        rules.max_cog_offset_length,
        rules.max_cog_offset_width,
        rules.max_cog_height,
        rules.max_tilt_length_deg,
        rules.max_tilt_width_deg,
        rules.chassis_for(offer),
    )
    return any(limit is not None for limit in limits)


def balance_limits(rules: Rules, offer: Offer) -> Record:
    limits = np.zeros(1, LIMITS)[0]
    limits["inside"] = [side_ticks(side) for side in offer.sides_cm]
    limits["sides"] = [side * TICKS_PER_CM for side in offer.sides_cm]
    limits["follows_practice"] = rules.follows_practice
    shares = (rules.max_cog_offset_length, rules.max_cog_offset_width, rules.max_cog_height)
    *limits["max_offset"], limits["max_height"] = (
        1.0 if share is None else share + _LIMIT_TOLERANCE for share in shares
    )
    tilts = (rules.max_tilt_length_deg, rules.max_tilt_width_deg)
    limits["tilt_slope"] = [
        math.tan(math.radians(tilt - _TOLERANCE_DEG)) if tilt else 0.0 for tilt in tilts
    ]
    limits["kingpin_moment"] = limits["axle_moment"] = math.inf
    if chassis := rules.chassis_for(offer):
        limits["kingpin_x"] = kingpin = chassis.kingpin_x_cm * TICKS_PER_CM
        limits["axle_x"] = axle = chassis.axle_x_cm * TICKS_PER_CM
        tare, middle = offer.tare_kg or 0.0, limits["sides"][X] / 2
        if chassis.max_kingpin_kg is not None:
            whole = (chassis.max_kingpin_kg + _TOLERANCE_KG) * (axle - kingpin)
            limits["kingpin_moment"] = whole - tare * (axle - middle)
        if chassis.max_axle_kg is not None:
            whole = (chassis.max_axle_kg + _TOLERANCE_KG) * (axle - kingpin)
            limits["axle_moment"] = whole - tare * (middle - kingpin)
    return limits


def payload_kg(offer: Offer, rules: Rules) -> float:
    """The most cargo that the container, the road and the chassis all allow."""
    limits = [offer.max_payload_kg, rules.road_payload_kg]
    chassis = rules.chassis_for(offer)
    if chassis:
        moments = balance_limits(rules, offer)
        if min(moments["kingpin_moment"], moments["axle_moment"]) < 0:
            # The tare alone is too much, so not even cargo without a weight can go.
            return -1.0
    if chassis and chassis.max_kingpin_kg is not None and chassis.max_axle_kg is not None:
        limits.append(chassis.max_kingpin_kg + chassis.max_axle_kg - (offer.tare_kg or 0.0))
    return min((limit for limit in limits if limit is not None), default=math.inf)


@subroutine
def add_mass(mass: Record, weight: float, cuboid: Record, limits: Record, least_x: int) -> None:
    """Add an evenly heavy cuboid, which may not slide back past `least_x`."""
    mass.weight += weight
    for axis in range(3):
        mass.moment[axis] += weight * (cuboid.low[axis] + cuboid.high[axis]) / 2
    for axis in range(2):
        back = cuboid.low[axis] - (least_x if axis == X else 0)
        mass.slack_back[axis] = min(mass.slack_back[axis], back)
        mass.slack_on[axis] = min(mass.slack_on[axis], int(limits.inside[axis]) - cuboid.high[axis])


@subroutine
def window(limits: Record, axis: int, weight: Record, height: Record) -> tuple[Record, Record]:
    """Where along an axis a centre of gravity at this height may be. It takes arrays too."""
    side = limits["sides"][axis]
    low = np.maximum((0.5 - limits["max_offset"][axis]) * side, limits["tilt_slope"][axis] * height)
    high = side - low
    if axis == X:
        low = np.maximum(low, limits["axle_x"] - limits["kingpin_moment"] / weight)
        high = np.minimum(high, limits["kingpin_x"] + limits["axle_moment"] / weight)
    return low, high


@subroutine
def best_shift(mass: Record, limits: Record, axis: int) -> int:
    """The slide that best centres the pattern. One that is well placed stays against its wall."""
    to_wall = -mass.slack_back[axis] if mass.slack_back[axis] < NO_LIMIT else 0
    if mass.weight <= 0:
        return int(to_wall) if limits.follows_practice else 0
    low, high = window(limits, axis, mass.weight, mass.moment[Z] / mass.weight)
    centre, middle = mass.moment[axis] / mass.weight, limits.sides[axis] / 2
    if limits.follows_practice:
        # A load that touches a wall needs no bracing on that side. The doors are no wall.
        most = (MOST_OFFSET + _TOLERANCE) * limits.sides[axis]
        for shift in (int(to_wall), int(mass.slack_on[axis] if axis == Y else to_wall)):
            if max(low, middle - most) <= centre + shift <= min(high, middle + most):
                return shift
    elif low <= centre <= high and abs(centre - middle) <= GOOD_OFFSET * middle:
        return 0
    target = min(max(middle, low + 1), high - 1) if high - low > 2 else (low + high) / 2
    wanted = min(max(target - centre, -mass.slack_back[axis]), mass.slack_on[axis])
    return math.floor(float(wanted) + 0.5)


@subroutine
def imbalance(mass: Record, limits: Record) -> tuple[float, float]:
    """By what share of the sides the shifted pattern misses its limits, and good practice."""
    if mass.weight <= 0:
        return 0.0, 0.0
    height = mass.moment[Z] / mass.weight / limits.sides[Z]
    broken, off_centre = max(0.0, height - limits.max_height), 0.0
    for axis in (X, Y):
        low, high = window(limits, axis, mass.weight, mass.moment[Z] / mass.weight)
        side = limits.sides[axis]
        centre = mass.moment[axis] / mass.weight + best_shift(mass, limits, axis)
        broken += max(0.0, max(low - centre, centre - high) / side)
        off_centre += max(0.0, abs(centre / side - 0.5) - GOOD_OFFSET)
    return broken, off_centre


@kernel
def weigh_up(
    cuboids: Records, weights: Records, least_x: Records, limits: Record, mass: Record
) -> tuple[float, float, int, int]:
    """A whole pattern's two imbalances, and its best shift in x and y. `mass` starts as zeros."""
    for axis in range(2):
        mass.slack_back[axis] = mass.slack_on[axis] = limits.most_slide
    for i in range(len(cuboids)):
        add_mass(mass, weights[i], cuboids[i], limits, least_x[i])
    broken, off_centre = imbalance(mass, limits)
    return broken, off_centre, best_shift(mass, limits, X), best_shift(mass, limits, Y)
