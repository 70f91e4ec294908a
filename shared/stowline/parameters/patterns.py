"""The parameters of making patterns, and of finishing the chosen ones."""

from dataclasses import dataclass

from stowline.parameters.tuning import CONSOLIDATIONS, EVERYDAY, JUDGEMENT, tuned


@dataclass(frozen=True)
class Generation:
    # Past this many containers to go, a pattern is used as often as the cargo allows.
    repeat_from: int = tuned(6, JUDGEMENT)
    # A greedy pattern that is repeated chooses from this many containers' worth of boxes.
    repeat_choice: float = tuned(1.4, JUDGEMENT)
    # Lines of few boxes drop out of that choice, and must leave this share of it.
    least_choice_share: float = tuned(0.9, JUDGEMENT)
    # A box that no later container takes is worth this much more.
    last_chance_boost: float = tuned(30.0, JUDGEMENT)
    # More lines than this slow the loader, so it is offered only a few containers' worth.
    many_lines: int = tuned(120, JUDGEMENT)
    containers_of_choice: float = tuned(5.0, JUDGEMENT)
    # Weight steers the choice of cargo once it needs this share of the containers that volume does.
    weight_matters: float = tuned(0.8, JUDGEMENT)
    # Fewer boxes than this are too lumpy to be chosen as if they could be poured.
    pourable_boxes: int = tuned(60, JUDGEMENT)
    # How many containers' worth is poured: for seed 0, for other seeds, and in pricing.
    pour: float = tuned(1.08, JUDGEMENT)
    pour_range: tuple[float, float] = tuned((1.0, 1.2), JUDGEMENT)
    priced_pour_range: tuple[float, float] = tuned((1.0, 1.3), JUDGEMENT)
    priced_fill_range: tuple[float, float] = tuned((0.92, 1.0), JUDGEMENT)
    # A line that cannot fill this share of a container will never travel alone.
    least_fill_alone: float = tuned(0.6, JUDGEMENT)


@dataclass(frozen=True)
class Finishing:
    # For each try at arranging one container.
    effort: float = tuned(2.5, JUDGEMENT)
    # How full the space under a lowered ceiling would be. Fuller seldom works at a small effort.
    fills_under_ceiling: tuple[float, ...] = tuned((0.78, 0.62), JUDGEMENT)
    tries_at_full_height: int = tuned(9, JUDGEMENT)
    # Every third try adds the first one's effort, up to this many times it.
    most_efforts: int = tuned(4, JUDGEMENT)
    # A few large boxes are quick to arrange, and seldom balance at once.
    few_boxes: int = tuned(30, JUDGEMENT)
    tries_with_few: int = tuned(40, JUDGEMENT)
    wall_orders: int = tuned(200, JUDGEMENT)
    # For measuring one container's room: the most, and what is kept back of a task's allowance.
    room_effort: float = tuned(20.0, JUDGEMENT)
    room_share: float = tuned(0.1, JUDGEMENT)
    least_room_effort: float = tuned(2.0, JUDGEMENT)
    # The search leaves finishing so much effort for each pattern, up to a share of the booking's.
    # It is the same without good practice, so that the layout never changes the cost.
    reserve: float = tuned(80.0, JUDGEMENT)
    reserve_share: float = tuned(0.2, JUDGEMENT)
    # That for a pattern whose boxes may hover, or that a paper's method made.
    research_reserve: float = tuned(5.0, JUDGEMENT)
    # To find why cargo is left: the effort of one trial, what the search leaves for each rule that
    # may be the cause, and the share of finishing's time and effort that the trials may have.
    trial_effort: float = tuned(2.0, JUDGEMENT)
    reserve_per_rule: float = tuned(12.0, JUDGEMENT)
    trials_share: float = tuned(0.8, JUDGEMENT)
    # What the trials of groups get however little is left, since the reason is part of the plan.
    sure_trials_effort: float = tuned(16.0, JUDGEMENT)


@dataclass(frozen=True)
class Layout:
    """Finishing under good practice."""

    # For one container, but no more than its part of a share of the effort that the search left.
    effort: float = tuned(100.0, EVERYDAY)
    share_of_left: float = tuned(0.6, JUDGEMENT)
    # Without a limit on effort, no more than this for each second that it has.
    effort_per_s: float = tuned(200.0, EVERYDAY)
    least_effort: float = tuned(2.0, JUDGEMENT)
    # It gets this many times as much while new cargo has not gone in at all.
    patience_without_pattern: float = tuned(1.0, JUDGEMENT)
    # A try gets a share of that effort, or of what has been spent if that is more.
    first_share: float = tuned(0.05, EVERYDAY)
    least_try: float = tuned(2.0, CONSOLIDATIONS)
    share_of_spent: float = tuned(0.01, EVERYDAY)
    tries_per_round: int = tuned(2, JUDGEMENT)
    # The rest of the time is for measuring the room.
    time_share: float = tuned(0.9, JUDGEMENT)
    # How full the space under a lowered ceiling would be, which spreads a part load out.
    first_fill: float = tuned(0.76, EVERYDAY)
    fills_under_ceiling: tuple[float, ...] = tuned((0.62, 0.7, 0.75, 0.8, 0.85), EVERYDAY)
    # A repair arranges one part again. It grows likelier as tries at the whole fail.
    whole_tries_first: int = tuned(3, JUDGEMENT)
    repair_chance: float = tuned(0.5, EVERYDAY)
    most_repair_chance: float = tuned(0.9, JUDGEMENT)
    repair_share: float = tuned(0.4, EVERYDAY)
    # The mean number of demerits by which a repair may go downhill.
    setback: float = tuned(0.1, EVERYDAY)
    # A refill tries so many styles, each with a share of the effort, and counts a demerit as a
    # share of the value.
    refill_styles: int = tuned(3, JUDGEMENT)
    refill_share: float = tuned(0.2, EVERYDAY)
    refill_demerit_share: float = tuned(0.008, JUDGEMENT)
    # The length that a repair empties, and the share of the load's height that it leaves.
    repair_metres: tuple[float, ...] = tuned((0.3, 1.0, 2.0, 4.0, 8.0), EVERYDAY)
    repair_levels: tuple[float, ...] = tuned((0.0, 0.0, 0.4, 0.85), EVERYDAY)


@dataclass(frozen=True)
class Demerits:
    """What a pattern is marked down for: so much for any miss of a kind, and more by its size."""

    # The sizes are the square root of the slices that miss.
    reach: float = tuned(2.0, JUDGEMENT)
    more_reach: float = tuned(0.3, JUDGEMENT)
    tipping: float = tuned(1.5, JUDGEMENT)
    more_tipping: float = tuned(0.3, JUDGEMENT)
    # The sizes are shares: of the floor's limit, of the inside, and of the weight.
    floor: float = tuned(3.0, JUDGEMENT)
    more_floor: float = tuned(10.0, JUDGEMENT)
    off_centre: float = tuned(2.5, EVERYDAY)
    more_off_centre: float = tuned(40.0, JUDGEMENT)
    lopsided: float = tuned(1.2, JUDGEMENT)
    more_lopsided: float = tuned(10.0, JUDGEMENT)
    # For each heap beyond one a line, and each cross-section's worth of faces that nothing holds.
    heap: float = tuned(0.2, JUDGEMENT)
    open_face: float = tuned(0.3, JUDGEMENT)
    # For a square metre of a slender pile's open side, and of a side that a stop leaves open.
    slender: float = tuned(0.25, JUDGEMENT)
    left_open: float = tuned(0.12, JUDGEMENT)
    # For the square root of the metres by which cargo will be out of reach at its stop.
    buried: float = tuned(0.6, JUDGEMENT)
    # For a metre by which a slice of cartons lies beyond reach on a long piece.
    stretch: float = tuned(0.03, JUDGEMENT)
    # For a square metre that hangs over, for any break in the load, and for each metre of it.
    overhang: float = tuned(0.15, JUDGEMENT)
    any_break: float = tuned(0.4, JUDGEMENT)
    break_length: float = tuned(0.2, JUDGEMENT)
    # For a centre of gravity at the roof, a load that leaves the nose, each block and each step.
    height: float = tuned(2.0, JUDGEMENT)
    nose_gap: float = tuned(0.4, JUDGEMENT)
    block: float = tuned(0.025, JUDGEMENT)
    step: float = tuned(0.008, JUDGEMENT)
