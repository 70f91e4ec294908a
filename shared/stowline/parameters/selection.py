"""The parameters of selection's scheduler and operators."""

from dataclasses import dataclass

from stowline.parameters.tuning import (
    CONSOLIDATIONS,
    CRATES,
    EVERYDAY,
    GENERATED,
    JUDGEMENT,
    MPV,
    RULES,
    WONG_1_AND_3,
    WONG_3,
    tuned,
)


@dataclass(frozen=True)
class Scheduling:
    # Each operator's share of the effort, where ruin and recreate has 1.
    column_generation_share: float = tuned(2.0, JUDGEMENT)
    restarts_share: float = tuned(1.0, JUDGEMENT)
    regrouping_share: float = tuned(0.3, JUDGEMENT)
    regrouping_share_with_few: float = tuned(0.1, JUDGEMENT)
    few_containers: int = tuned(3, JUDGEMENT)
    # While cargo is left, `most_loaded` has 1, and ruin and recreate one of these two.
    share_with_spare_containers: float = tuned(2.0, JUDGEMENT)
    share_without_spare_containers: float = tuned(0.1, JUDGEMENT)
    # With more box types, or fewer containers, the duals wander and patterns do not repeat.
    most_types_for_columns: int = tuned(60, JUDGEMENT)
    least_containers_for_columns: int = tuned(4, JUDGEMENT)
    least_boxes_per_type_for_columns: int = tuned(3, JUDGEMENT)
    # With more box types, patterns of one type wait for column generation.
    most_types_for_one_type: int = tuned(2, JUDGEMENT)
    # Once the incumbent has been worked on, a new start seldom beats it.
    least_containers_for_restarts: int = tuned(6, JUDGEMENT)
    effort_for_restarts: float = tuned(1500.0, JUDGEMENT)
    # The search gives up after this many iterations in a row have shown no new pattern.
    idle_iterations: int = tuned(400, JUDGEMENT)


@dataclass(frozen=True)
class Tasks:
    """What all operators ask of the patterns service."""

    # A box's value is its bulk to this power. Above 1, large boxes go first.
    value_exponent: float = tuned(1.1, JUDGEMENT)
    # A box that bears nothing uses up a top, which counts as this share of a container's height.
    top_height: float = tuned(0.15, JUDGEMENT)
    # The fill that a greedy pattern can be trusted to reach.
    greedy_fill: float = tuned(0.85, JUDGEMENT)
    # A pattern gets at least the first, and at most the second for each pair of its boxes.
    least_effort: float = tuned(1.0, JUDGEMENT)
    effort_per_pair: float = tuned(0.05, JUDGEMENT)
    # Small tasks go in one call, since a call over the network costs about as much as one.
    most_tasks_per_call: int = tuned(4, JUDGEMENT)
    effort_per_call: float = tuned(16.0, JUDGEMENT)
    one_type_offers: int = tuned(6, JUDGEMENT)


@dataclass(frozen=True)
class Mixes:
    # The nodes of a branch and bound that is run seldom, and of one that is run every iteration.
    thorough_nodes: int = tuned(4000, JUDGEMENT)
    quick_nodes: int = tuned(150, JUDGEMENT)
    # Reaching a firm capacity, such as the payload, is about as hard as filling 93% of the volume.
    firm_ease: float = tuned(1.07, JUDGEMENT)
    # In the fill that a mix needs, what runs out first counts most, and spare volume the rest.
    tightest_weight: float = tuned(0.8, JUDGEMENT)
    volume_weight: float = tuned(0.2, JUDGEMENT)


@dataclass(frozen=True)
class RuinRecreate:
    # The share of all effort so far that one pattern may take. A lone one gains most from depth.
    share_alone: float = tuned(0.5, JUDGEMENT)
    share_together: float = tuned(0.1, GENERATED)
    # From so many containers on, the choice of which to empty counts for more than depth.
    many_containers: int = tuned(6, JUDGEMENT)
    share_among_many: float = tuned(0.04, JUDGEMENT)
    # All but the first are scaled by a random share to this power, so most tries are quick.
    quick_bias: int = tuned(2, JUDGEMENT)
    most_mixes: int = tuned(12, JUDGEMENT)
    # Containers within this ratio of volume count as one size.
    alike_ratio: float = tuned(1.05, JUDGEMENT)
    # A mix that needs a point more of fill is tried about a third as often.
    patience: float = tuned(0.01, JUDGEMENT)
    # Of the mixes that need no more than this fill, the cheapest may be tried first.
    most_likely_fill: float = tuned(0.9, JUDGEMENT)
    # A mix that has failed counts as at least this full.
    easy_fill: float = tuned(0.8, RULES)
    # Where a roomier one has failed, the measures mislead, and the mixes take turns sooner.
    patience_if_misled: float = tuned(0.06, RULES)
    # There and under good practice, a mix counts as fuller by this times the share still out.
    shortfall_weight: float = tuned(1.0, EVERYDAY)
    # How many containers are emptied, and how strongly the emptier ones are preferred.
    ruined_counts: tuple[int, ...] = tuned((1, 1, 2, 2, 2, 3, 4), JUDGEMENT)
    emptier_bias: float = tuned(1.5, JUDGEMENT)
    shuffle_chance: float = tuned(0.4, JUDGEMENT)
    # A box's value is its urgency and its share of the mix, varied by one of each of these.
    weight_factors: tuple[float, ...] = tuned((0.0, 1.0, 4.0), JUDGEMENT)
    bulk_exponents: tuple[float, ...] = tuned((0.0, 0.0, 0.05, 0.1, 0.2, 0.4), JUDGEMENT)
    # How sharply weight comes to count as the payload nears running out.
    weight_sharpness: int = tuned(8, JUDGEMENT)
    urgency_gain: float = tuned(0.12, WONG_3)
    urgency_decay: float = tuned(0.95, WONG_3)
    # The chance of reusing patterns from the pool. With many box types, few of them suit.
    reuse_chance: float = tuned(0.75, WONG_3)
    most_types_for_reuse: int = tuned(60, JUDGEMENT)
    most_reused: int = tuned(3, JUDGEMENT)
    reuse_noise_range: tuple[float, float] = tuned((0.7, 1.3), JUDGEMENT)


@dataclass(frozen=True)
class Regrouping:
    share_of_effort: float = tuned(0.02, JUDGEMENT)
    chosen_counts: tuple[int, ...] = tuned((1, 2, 2, 2, 3, 3, 4), JUDGEMENT)
    emptier_bias: float = tuned(1.5, JUDGEMENT)
    value_exponents: tuple[float, ...] = tuned((1.0, 1.05, 1.1, 1.2, 1.4), JUDGEMENT)
    # The chance of trying a cheaper mix is this many times the share of it that would stay empty.
    boldness: float = tuned(5.0, JUDGEMENT)


@dataclass(frozen=True)
class Ejection:
    # Of the effort, where ruin and recreate has 1. It has none beyond any of the three limits.
    share: float = tuned(15.0, CONSOLIDATIONS)
    most_boxes_per_type: float = tuned(4.0, JUDGEMENT)
    most_boxes: int = tuned(5000, JUDGEMENT)
    most_boxes_per_container: int = tuned(400, JUDGEMENT)
    # With so few boxes in all, refilling a container is as quick as moving one, so it has less.
    few_boxes: int = tuned(30, JUDGEMENT)
    share_with_few: float = tuned(1.0, WONG_3)
    # The least savings that it aims at, in mean containers, and how many mixes it keeps.
    savings: tuple[float, ...] = tuned((0.0, 0.3, 0.9), JUDGEMENT)
    most_targets: int = tuned(10, JUDGEMENT)
    # A mix gets this effort at a time. The next is that with the least of
    # (bulk out) ** out_power * (effort so far + head_start * boxes) / saving ** greed.
    slice_effort: float = tuned(2.0, JUDGEMENT)
    out_power: float = tuned(0.5, JUDGEMENT)
    head_start: float = tuned(0.02, JUDGEMENT)
    greed: float = tuned(0.7, CONSOLIDATIONS)
    # After this effort for each box, the smallest boxes wait, up to a share of the cargo. The
    # share shrinks by the ratio whenever the others are in, and is 0 after the last stage.
    opening: float = tuned(0.01, JUDGEMENT)
    first_stage: float = tuned(0.2, CONSOLIDATIONS)
    stage_ratio: float = tuned(0.5, JUDGEMENT)
    last_stage: float = tuned(0.015, JUDGEMENT)
    # Where boxes need support, each counts as higher by this share of a container.
    top_height: float = tuned(0.1, CONSOLIDATIONS)
    # A line's mean gain in urgency when it stays out, and how all urgencies fade.
    urgency_gain: float = tuned(0.3, CONSOLIDATIONS)
    urgency_decay: float = tuned(0.9, JUDGEMENT)
    failures_per_decay: int = tuned(500, JUDGEMENT)
    # A line is drawn by its urgency to this power.
    pick_power: float = tuned(1.0, JUDGEMENT)
    # What it costs a box to go where none of its line is, as a multiple of its bulk.
    parting_cost: float = tuned(2.0, CONSOLIDATIONS)
    # Spots that cost up to this many times a line's urgency are noted for later.
    foresight: float = tuned(1.5, JUDGEMENT)
    # Once a spot will do, it is taken after this many containers have been searched.
    containers_tried: int = tuned(1, CONSOLIDATIONS)
    # With so few boxes for each container, all are searched, no box waits, and this is the gain.
    few_per_container: int = tuned(12, MPV)
    urgency_gain_with_few: float = tuned(0.1, MPV)
    # As shares of the longest box: the farthest slide, and the noise in choosing a link's axis.
    slide_share: float = tuned(0.5, JUDGEMENT)
    link_noise: float = tuned(0.2, JUDGEMENT)
    # The chance that a step slides a container's boxes into one corner.
    shake_chance: float = tuned(0.05, JUDGEMENT)
    # A changed container is linked afresh so often that this many boxes are, on average.
    boxes_relinked: float = tuned(25.0, JUDGEMENT)


@dataclass(frozen=True)
class ColumnGeneration:
    share_of_effort: float = tuned(0.01, JUDGEMENT)
    root_rounds: int = tuned(12, JUDGEMENT)
    dive_rounds: int = tuned(2, JUDGEMENT)
    most_dives: int = tuned(30, JUDGEMENT)
    most_stalls: int = tuned(2, JUDGEMENT)
    offers_priced: int = tuned(3, JUDGEMENT)
    # Boxes that the duals call free still fill gaps, which helps the whole numbers.
    volume_bonus: float = tuned(0.02, JUDGEMENT)
    integer_columns: int = tuned(150, JUDGEMENT)
    integer_nodes: int = tuned(100, JUDGEMENT)
    # Containers that held too many boxes are loaded again with this many times the effort.
    reload_factor: float = tuned(4.0, JUDGEMENT)


@dataclass(frozen=True)
class MostLoaded:
    share_of_effort: float = tuned(0.5, JUDGEMENT)
    drop_set_chance: float = tuned(0.25, JUDGEMENT)
    boost_sets_chance: float = tuned(0.5, JUDGEMENT)
    set_boost: float = tuned(4.0, JUDGEMENT)
    shuffle_chance: float = tuned(0.5, JUDGEMENT)
    value_noise_range: tuple[float, float] = tuned((0.8, 1.25), JUDGEMENT)
    # Under lots and stops, how many times the containers' volume is offered to them.
    offered_range: tuple[float, float] = tuned((0.7, 1.5), JUDGEMENT)
    # The chance of leaving out cargo that did not go into an empty container by itself.
    drop_awkward_chance: float = tuned(0.6, JUDGEMENT)
    # So many groups are tested for that, and so many parts are taken along however late it is.
    sure_parts: int = tuned(24, JUDGEMENT)
    # In taking left cargo along: the containers that are topped up, for one part and for all.
    top_ups_per_part: int = tuned(4, JUDGEMENT)
    most_top_ups: int = tuned(12, JUDGEMENT)
    # The offers that are tried with effort for cargo that no greedy pattern starts on.
    stubborn_offers: int = tuned(3, JUDGEMENT)


@dataclass(frozen=True)
class FewBoxes:
    most_for_tree_search: int = tuned(20, JUDGEMENT)
    most_for_proof: int = tuned(14, JUDGEMENT)
    # The operators go first, since most bookings meet their bound within this effort.
    opening_effort: float = tuned(40.0, CRATES)
    tree_search_effort: float = tuned(200.0, CRATES)
    proof_effort: float = tuned(600.0, CRATES)
    # Under a time limit, the share of the time left that the proof may take.
    proof_time_share: float = tuned(0.5, JUDGEMENT)
    proof_nodes: int = tuned(500, CRATES)


@dataclass(frozen=True)
class TreeSearch:
    rounds: int = tuned(20, JUDGEMENT)
    first_descents: int = tuned(8, JUDGEMENT)
    descents_growth: float = tuned(1.5, JUDGEMENT)
    # Each round tries the roomiest mixes, and some drawn from the next roomiest.
    roomiest_mixes: int = tuned(2, JUDGEMENT)
    drawn_mixes: int = tuned(2, JUDGEMENT)
    drawn_from: int = tuned(30, JUDGEMENT)
    # How much a later lot, and chance, delay a box in the order of placing.
    lot_gap: float = tuned(0.5, WONG_1_AND_3)
    order_noise: float = tuned(1.5, WONG_1_AND_3)
    # How many boxes a descent varies, and the mean loss of volume that it may still be kept with.
    boxes_changed: float = tuned(1.5, WONG_1_AND_3)
    setback: float = tuned(0.02, WONG_1_AND_3)
    # The chance of varying the box that stopped the last descent, and of a varied box's place.
    blocker_chance: float = tuned(1 / 3, JUDGEMENT)
    reorder_chance: float = tuned(1 / 2, JUDGEMENT)


@dataclass(frozen=True)
class Alternatives:
    # How many dearer mixes get one greedy try each, for a plan of up to so many containers.
    most_tried: int = tuned(2, JUDGEMENT)
    most_containers: int = tuned(3, JUDGEMENT)
    dearest_ratio: float = tuned(1.6, JUDGEMENT)
    easy_fill: float = tuned(0.88, JUDGEMENT)
    nodes: int = tuned(1000, JUDGEMENT)


@dataclass(frozen=True)
class Sharing:
    """Sharing the cargo out among the chosen containers. Costs are in demerits."""

    # For each container that a line is in, and more if the line is small.
    line_cost: float = tuned(0.05, JUDGEMENT)
    small_line_cost: float = tuned(1.5, JUDGEMENT)
    # For the square of a container's fill, and of its fill beyond what is easy to lay out.
    fill_cost: float = tuned(1.0, JUDGEMENT)
    easy_fill: float = tuned(0.84, JUDGEMENT)
    crowding_cost: float = tuned(120.0, JUDGEMENT)
    # The same for the share of the floor that pieces of over this volume need.
    bulky_m3: float = tuned(0.3, JUDGEMENT)
    easy_floor_share: float = tuned(0.6, JUDGEMENT)
    floor_cost: float = tuned(15.0, JUDGEMENT)
    # And for the share of the payload, since heavy cargo is hard to spread and to balance.
    easy_weight: float = tuned(0.6, JUDGEMENT)
    weight_cost: float = tuned(5.0, JUDGEMENT)
    # A smaller gain is not worth the risk that the new cargo does not go in.
    least_gain: float = tuned(0.03, JUDGEMENT)
    # Nor is one that leaves a container fuller than this, unless it makes a small line whole.
    hopeful_fill: float = tuned(0.92, JUDGEMENT)
    # An exchange stands or falls as a whole, so one among more containers would seldom stand.
    largest_exchange: int = tuned(4, JUDGEMENT)
    # Under lots and stops, new cargo seldom goes in with less effort than this for a container.
    least_effort_in_sequence: float = tuned(20.0, JUDGEMENT)
    # Containers that are loaded alike stay so in a plan of more than this many.
    few_containers: int = tuned(6, JUDGEMENT)
    # While containers draw a warning: how often a few are refilled together, and how many times
    # its effort one gets with its own cargo.
    refills: int = tuned(10, EVERYDAY)
    patience: float = tuned(8.0, JUDGEMENT)
