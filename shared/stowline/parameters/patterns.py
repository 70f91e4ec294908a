"""The parameters of making patterns, and of finishing the chosen ones."""

from dataclasses import dataclass

from stowline.parameters.tuning import JUDGEMENT, tuned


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
