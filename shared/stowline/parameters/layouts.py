"""The parameters of the searches for layouts that the beam does not reach."""

from dataclasses import dataclass

from stowline.parameters.tuning import FLOORS, JUDGEMENT, tuned


@dataclass(frozen=True)
class Rounds:
    # The operators' effort in each round is this many times that of the one before. Each search
    # for layouts has a share of that on top.
    growth: float = tuned(2.0, JUDGEMENT)
    most: int = tuned(12, JUDGEMENT)


@dataclass(frozen=True)
class OneType:
    share: float = tuned(2.0, JUDGEMENT)
    share_with_other_lines: float = tuned(0.3, JUDGEMENT)
    # A line is worth it only if its boxes and the payload allow this fill.
    least_fill: float = tuned(0.6, JUDGEMENT)
    # For one pattern, in turn. One that took less than this share of its effort is not tried again.
    efforts: tuple[float, ...] = tuned((10.0, 60.0, 300.0), JUDGEMENT)
    ample_share: float = tuned(0.15, JUDGEMENT)
    # The least effort for the pinwheels of one layer, and the layers' share where slabs follow.
    least_layer_effort: float = tuned(1.5, JUDGEMENT)
    share_for_layers: float = tuned(0.4, JUDGEMENT)


@dataclass(frozen=True)
class Towers:
    # For a choice of towers that could lower the cost, if all of the cargo is in towers that
    # overhang. While there is none, the search for one gets the second share.
    share: float = tuned(1.0, JUDGEMENT)
    share_to_look: float = tuned(0.08, JUDGEMENT)
    # Smaller footprints gain little from a gap. With more lines, the pairs take too long to list.
    least_m2: float = tuned(0.25, JUDGEMENT)
    most_lines: int = tuned(64, JUDGEMENT)
    # Of one tier: its boxes side by side, and on one another.
    most_abreast: int = tuned(3, JUDGEMENT)
    most_layers: int = tuned(4, JUDGEMENT)
    most_heights: int = tuned(2, JUDGEMENT)
    # A choice is tried only if this share of the cargo is in towers that overhang.
    least_volume_share: float = tuned(0.25, JUDGEMENT)
    # How many choices are drawn, how much chance varies a footprint's cost, and how much the first
    # choice goes by the lanes that a footprint takes rather than by its area.
    most_draws: int = tuned(40, JUDGEMENT)
    noise: float = tuned(0.1, JUDGEMENT)
    first_by_lanes: float = tuned(0.5, JUDGEMENT)
    # The chance that a choice pairs only within a lot or stop, and that it also keeps the towers
    # that do not overhang.
    chance_of_one_stop: float = tuned(0.6, JUDGEMENT)
    chance_of_all: float = tuned(0.4, JUDGEMENT)
    first_effort: float = tuned(10.0, JUDGEMENT)


@dataclass(frozen=True)
class Floors:
    # Where the crates cannot be stacked and are this share of the cargo's volume, and elsewhere.
    share: float = tuned(2.0, JUDGEMENT)
    least_volume_share: float = tuned(0.7, JUDGEMENT)
    share_in_doubt: float = tuned(0.2, JUDGEMENT)
    # The beam seldom misses fewer pieces, or ones that cover less of the floor.
    least_pieces: int = tuned(4, JUDGEMENT)
    least_cover: float = tuned(0.75, JUDGEMENT)
    # A crate that bears nothing needs floor of its own if more boxes than this would carry it.
    most_under_one: int = tuned(3, JUDGEMENT)
    most_mixes: int = tuned(3, JUDGEMENT)
    # For each container, to fill the other cargo in.
    top_up_effort: float = tuned(4.0, JUDGEMENT)
    first_width: int = tuned(30, JUDGEMENT)
    widening: float = tuned(2.0, JUDGEMENT)
    # A node's score is its waste over the square of its pieces' difficulty, which for each piece
    # is its area to this power.
    area_exponent: float = tuned(1.3, FLOORS)
    # Waste that every node is charged, and each lane of it, in the spare floor for one piece.
    base_waste: float = tuned(2.0, FLOORS)
    waste_per_lane: float = tuned(0.8, FLOORS)
    least_spare: float = tuned(0.002, JUDGEMENT)
    # The share that counts as waste, of floor that is shut off from boxes that belong deeper.
    shut_off_weight: float = tuned(0.2, FLOORS)
    # Skylines are alike if they agree to this times the width, times the share that is spare.
    grain: float = tuned(0.6, FLOORS)
