"""The parameters of the beam search."""

from dataclasses import dataclass

from stowline.parameters.tuning import (
    BR,
    BR_FIRST_EIGHT,
    BR_SUPPORTED,
    CONSOLIDATIONS,
    EVERYDAY,
    JUDGEMENT,
    TOPPED,
    tuned,
)


@dataclass(frozen=True)
class Blocks:
    # A first pattern comes from a few simple blocks, and more are made after so much effort.
    few: int = tuned(1200, JUDGEMENT)
    many: int = tuned(10_000, JUDGEMENT)
    effort_before_many: int = tuned(15, JUDGEMENT)
    # With fewer lines, gaps inside general blocks lose more than the added blocks gain.
    lines_for_gaps: int = tuned(30, BR)
    min_solid: float = tuned(0.98, BR)
    # Blocks whose faces differ by more than this ratio are not tried together.
    face_mismatch: float = tuned(1.06, JUDGEMENT)
    join_rounds: int = tuned(6, JUDGEMENT)
    # Where boxes need support, level blocks are joined into bases, and those are stacked.
    level_join_rounds: int = tuned(2, BR_SUPPORTED)
    most_bases: int = tuned(6000, JUDGEMENT)
    most_stacked: int = tuned(10_000, JUDGEMENT)
    min_stacked_solid: float = tuned(0.92, BR_SUPPORTED)
    # The most that a footprint may exceed the next one in a stacked block, as a ratio.
    taper: float = tuned(1.2, BR_SUPPORTED)
    # A base keeps its best few stacked blocks in each band of height.
    height_bands: int = tuned(5, JUDGEMENT)
    stacked_per_band: int = tuned(3, BR_SUPPORTED)


@dataclass(frozen=True)
class Beam:
    # Each beam is this much wider than the last, and so takes about twice the work.
    widening: float = tuned(1.4, JUDGEMENT)
    # The root has this many times the children of any other node.
    root_fan: int = tuned(4, JUDGEMENT)
    # With so few lines, many patterns hold the same cargo, so the beam keeps such repeats.
    most_lines_for_repeats: int = tuned(2, JUDGEMENT)


@dataclass(frozen=True)
class Scoring:
    # Of two blocks of one value, that with fewer boxes goes first, and that with fewer gaps.
    boxes_exponent: float = tuned(-0.3, BR)
    solid_exponent: int = tuned(8, BR_FIRST_EIGHT)
    # Where boxes need support, a level top matters more than a close fit.
    fit_exponent: int = tuned(2, BR)
    supported_fit_exponent: int = tuned(1, BR)
    # A face touches what is within this share of the block's own size.
    near: float = tuned(0.04, JUDGEMENT)
    # A block that touches nothing is still better than none.
    least_contact: float = tuned(0.01, JUDGEMENT)
    # The share of its value that a pattern loses for a centre of gravity one side out of place.
    imbalance_cost: float = tuned(0.5, JUDGEMENT)
    least_unbalanced_share: float = tuned(0.1, JUDGEMENT)
    # What is counted of a pattern that leaves a group unfinished, or has no loading order.
    # Neither may lead the beam, but its neighbours may be good.
    open_group_share: float = tuned(0.7, JUDGEMENT)
    unordered_share: float = tuned(0.9, JUDGEMENT)


@dataclass(frozen=True)
class Waste:
    """Scoring by waste, for filling with boxes that need support. It overrides `Scoring`."""

    boxes_exponent: float = tuned(-0.25, BR_SUPPORTED)
    solid_exponent: int = tuned(12, BR_SUPPORTED)
    fit_exponent: int = tuned(3, BR_SUPPORTED)
    # A block's greedy value grows with these powers of its height, and of its top's flat share.
    height_exponent: float = tuned(0.8, BR_SUPPORTED)
    top_exponent: float = tuned(1.5, BR_SUPPORTED)
    # A greedy fill leaves the height out where the mean box is this share of the container, and
    # the mean line has fewer boxes than this.
    large_box: float = tuned(0.02, JUDGEMENT)
    few_per_line: int = tuned(2, JUDGEMENT)
    # A line's greedy value falls with this power of how many blocks hold each of its boxes.
    rarity_exponent: float = tuned(0.35, BR_SUPPORTED)
    # Of a length that a row could fill, the share lost is loss x exp(-length / short length), along
    # each axis. The short length is this share of the boxes' mean side.
    short_rest_loss: tuple[float, ...] = tuned((1.6, 1.6, 1.1), BR_SUPPORTED)
    short_rest: float = tuned(0.4, BR_SUPPORTED)
    # How much more the distance from the floor counts than the other two.
    floor_pull: float = tuned(3.3, BR_SUPPORTED)


@dataclass(frozen=True)
class Style:
    """A single value is that of seed 0. Other seeds draw from the choices or the range after it."""

    # Cargo that has few places to go must be offered them first.
    group_boost: float = tuned(8.0, JUDGEMENT)
    zone_boost: float = tuned(3.0, JUDGEMENT)
    value_noises: tuple[float, ...] = tuned((0.05, 0.15, 0.3), JUDGEMENT)
    # While one group is unfinished, another begins only if both fit this share of the space.
    group_share: float = tuned(0.8, JUDGEMENT)
    group_share_range: tuple[float, float] = tuned((0.6, 0.95), JUDGEMENT)
    # With this few, one box in another place matters more than the depth of the search.
    few_boxes: int = tuned(30, JUDGEMENT)
    every_corner_chance: float = tuned(0.5, JUDGEMENT)
    every_space_chance: float = tuned(0.25, JUDGEMENT)
    open_nose_chance: float = tuned(0.3, JUDGEMENT)
    # Odd seeds give a few boxes this support, even where the rules let them float.
    extra_support: float = tuned(0.5, JUDGEMENT)
    fillers_last_chance: float = tuned(0.25, JUDGEMENT)
    # Under lots and stops: how much more the distance from the nose counts than the other two.
    nose_pull: float = tuned(4.0, JUDGEMENT)
    nose_pulls: tuple[float, ...] = tuned((1.0, 2.0, 4.0, 8.0), JUDGEMENT)
    # What is many boxes in one container, and how much of the cargo and of the container a
    # small box may be.
    many_boxes: int = tuned(60, CONSOLIDATIONS)
    small_share: float = tuned(0.2, CONSOLIDATIONS)
    small_share_range: tuple[float, float] = tuned((0, 1.5), JUDGEMENT)
    small_box: float = tuned(0.01, CONSOLIDATIONS)
    # The chance of treating few boxes as many, or the other way round.
    switch_chance: float = tuned(0.35, JUDGEMENT)
    few_boxes_switch_chance: float = tuned(0.1, JUDGEMENT)
    # How fast value fades towards the last lot, and where a line without one counts as being.
    fading: float = tuned(8.0, JUDGEMENT)
    fading_range: tuple[float, float] = tuned((2, 16), JUDGEMENT)
    unordered_place: float = tuned(0.3, JUDGEMENT)
    # The share of the length by which a lot may start before its own part of it.
    lead: float = tuned(0.25, JUDGEMENT)
    lead_range: tuple[float, float] = tuned((0.1, 0.6), JUDGEMENT)


@dataclass(frozen=True)
class Bridging:
    """The style that lays the floor first and bridges its gaps. Seed 0 never has it."""

    chance: float = tuned(0.5, TOPPED)
    # It needs boxes of one height that cover this share of the floor.
    least_level_share: float = tuned(0.4, JUDGEMENT)
    # How much more the distance from the floor counts than the other two.
    floor_pull: float = tuned(30.0, JUDGEMENT)
    # Built from one side wall, a tier has no gap down its middle.
    one_side_chance: float = tuned(0.5, TOPPED)
    one_end_chance: float = tuned(0.75, TOPPED)
    # The chance of standing the tier off the side walls, so that the next may overhang it there.
    inset_chance: float = tuned(0.4, TOPPED)


@dataclass(frozen=True)
class Crew:
    """Arranging for the crew. Each seed draws from the choices, and seed 0 takes the first."""

    # How much more the distance from the nose, and from the floor, counts than that from a side.
    nose_pulls: tuple[float, ...] = tuned((1.0, 0.3, 3.0), EVERYDAY)
    floor_pulls: tuple[float, ...] = tuned((8.0, 2.0, 4.0, 16.0), EVERYDAY)
    both_sides: tuple[bool, ...] = tuned((False, True, False), CONSOLIDATIONS)
    both_ends: tuple[bool, ...] = tuned((False, False, True), EVERYDAY)
    # A box's greedy value grows with this power of its weight.
    weight_exponents: tuple[float, ...] = tuned((0.3, 0.0, 0.6), EVERYDAY)
    # A block's score grows with this power of the share of its space's width and height it takes.
    wall_exponents: tuple[float, ...] = tuned((2.0, 0.0, 1.0, 3.0), EVERYDAY)
    # The share of its score that a block keeps if it begins a line, lies apart from its line,
    # stands slender beside a void, is out of reach, or overloads the floor.
    new_line_shares: tuple[float, ...] = tuned((1.0, 0.3), EVERYDAY)
    stray_shares: tuple[float, ...] = tuned((0.1, 0.3, 0.03), EVERYDAY)
    open_side_shares: tuple[float, ...] = tuned((0.1, 1.0, 0.5), EVERYDAY)
    out_of_reach_shares: tuple[float, ...] = tuned((0.02, 0.2), EVERYDAY)
    overload_share: float = tuned(0.02, JUDGEMENT)
    # The share of the cargo's value that weighs as much as one demerit, and the demerits for
    # leaving any box out.
    demerit_shares: tuple[float, ...] = tuned((0.01, 0.004, 0.03), EVERYDAY)
    unfinished: float = tuned(0.5, JUDGEMENT)
    # A completion reads no clock, and thousands of dense cartons can make it take seconds. So it
    # has this many times the job's effort, within the time that is left.
    completion_factor: float = tuned(100.0, JUDGEMENT)
    # It has this much in any case, so that a job with no time left still gets one layout.
    least_completion_effort: float = tuned(300.0, JUDGEMENT)
