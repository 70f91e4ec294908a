"""The papers' loaders beside their published figures: one fill a problem, in this process.

Selection is left out, since it would try again with other boxes and better the method's own load.
"""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean

from benchmarks.runs import BOOKINGS, PLANS, FailedRunError
from benchmarks.sets import bookings_of
from benchmarks.tables import Cells, table
from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading.methods import fill_by
from stowline.model import Booking, Container, Placement, Plan, Rules, Search, Stability, Unloaded
from stowline.model.files import write_json
from stowline.planner import verify
from stowline.protocols import Deadline, LoadJob
from stowline.survey import survey

# Bischoff and Ratcliff (1995), tables 3 and 4, for BR1 to BR7.
BISCHOFF_RATCLIFF = {
    "layers": {
        "fill %": (81.76, 81.70, 82.98, 82.60, 82.76, 81.50, 80.51),
        "supporters": (2.02, 2.22, 2.20, 2.10, 2.09, 2.04, 1.92),
        "significant supporters": (1.85, 1.98, 1.94, 1.87, 1.88, 1.81, 1.72),
        "loose %": (8.50, 11.21, 15.93, 17.51, 21.60, 22.13, 27.07),
    },
    "columns": {
        "fill %": (83.79, 84.44, 83.94, 83.71, 83.80, 82.44, 82.01),
        "supporters": (1.13, 1.10, 1.08, 1.07, 1.06, 1.06, 1.04),
        "significant supporters": (1.09, 1.07, 1.06, 1.05, 1.04, 1.04, 1.02),
        "loose %": (10.36, 14.60, 19.67, 23.53, 26.03, 31.04, 35.99),
    },
}
# For LN1 to LN15: Wang, Li and Levy (2008), table I, and the averages of Techanitisawad and
# Tangwiwatwong's table 6, which are of ten runs at level 5 with 85% support along each side.
WANG = (62.5, 90.7, 53.4, 55, 77.2, 92.9, 84.7, 59.4, 61.9, 67.3, 62.2, 78.5, 85.6, 62.8, 59.5)
TECHANITISAWAD = (
    *(62.50, 89.08, 53.43, 54.96, 77.19, 89.22, 83.99, 59.42),
    *(61.89, 67.29, 62.16, 78.52, 84.90, 62.81, 59.46),
)
GENETIC_RUNS, GENETIC_LEVEL = 10, 5
GENETIC_RULES = Rules(min_support=0, min_support_length=0.85, min_support_width=0.85)
LOADERS = ("layers", "columns", "tree", "genetic")


class Fills:
    """Fills containers, verifies each, and remembers the bookings and plans."""

    def __init__(self) -> None:
        self.bookings: list[Booking] = []
        self.plans: list[Plan] = []

    def container(self, loader: str, booking: Booking, seed: int = 0) -> Container:
        search = replace(booking.search, loader=loader, seed=seed)
        booking = replace(booking, id=f"{booking.id}-{len(self.plans)}", search=search)
        plan = _plan_of_one_fill(booking)
        if violations := verify(booking, plan):
            raise FailedRunError(f"{booking.id} by {loader}: {violations[0]}")
        self.bookings.append(booking)
        self.plans.append(plan)
        return plan.containers[0]


def measure(options: Namespace) -> None:
    fills = Fills()
    for loader in options.loaders:
        rows = _br_rows if loader in BISCHOFF_RATCLIFF else _ln_rows
        print(f"{loader}\n\n{table(list(rows(fills, loader, options.data)))}\n", flush=True)
    if options.save:
        options.save.mkdir(parents=True, exist_ok=True)
        write_json(fills.bookings, options.save / BOOKINGS)
        write_json(fills.plans, options.save / PLANS)


def _br_rows(fills: Fills, loader: str, data: Path | None) -> Iterator[Cells]:
    classes: dict[str, list[tuple[float, ...]]] = {}
    for booking in bookings_of("br1-7", data, support=1):
        load = fills.container(loader, booking)
        stability = load.stability or Stability()
        supporters = (stability.supporters or 0, stability.significant_supporters or 0)
        measures = (100 * load.fill, *supporters, stability.loose_percent)
        classes.setdefault(booking.id.partition("-")[0], []).append(measures)
    for column, (name, published) in enumerate(BISCHOFF_RATCLIFF[loader].items()):
        ours = [fmean(each[column] for each in loads) for loads in classes.values()]
        yield _row(f"{name}, paper", list(classes), published)
        yield _row(f"{name}, ours", list(classes), ours)


def _ln_rows(fills: Fills, loader: str, data: Path | None) -> Iterator[Cells]:
    upright = bookings_of("ln", data, support=0)
    runs: dict[str, list[Booking]]
    published: Sequence[float]
    if loader == "tree":
        published, seeds = WANG, 1
        runs = {"ours": list(map(_free_to_tip, upright)), "ours, upright only": upright}
    else:
        published, seeds = TECHANITISAWAD, GENETIC_RUNS
        search = Search(optimisation_level=GENETIC_LEVEL)
        runs = {"ours": [replace(each, rules=GENETIC_RULES, search=search) for each in upright]}
    headings = [*(booking.id for booking in upright), "mean"]
    yield _row("paper", headings, [*published, fmean(published)])
    for name, bookings in runs.items():
        ours = [
            100 * fmean(fills.container(loader, booking, seed).fill for seed in range(seeds))
            for booking in bookings
        ]
        yield _row(name, headings, [*ours, fmean(ours)])


def _free_to_tip(booking: Booking) -> Booking:
    """As Wang, Li and Levy assume in their section 2."""
    cargo = tuple(replace(line, vertical_sides="lwh") for line in booking.cargo)
    return replace(booking, cargo=cargo)


def _row(name: str, headings: Sequence[str], figures: Sequence[float]) -> Cells:
    return {"": name} | {h: f"{figure:.2f}" for h, figure in zip(headings, figures, strict=True)}


def _plan_of_one_fill(booking: Booking) -> Plan:
    instance, cargo, (offer,) = Instance(booking), booking.cargo, booking.offers
    boxes, volumes = instance.lines["quantity"], instance.lines["volume"]
    job = LoadJob(quantities=boxes, values=volumes, effort=float("inf"), seed=booking.search.seed)
    pattern = fill_by(booking.search.loader, instance, job, Deadline()).pattern
    placements = []
    for number, *ticks, nx, ny, nz in pattern.placements.tolist():
        names = ("x_cm", "y_cm", "z_cm", "dx_cm", "dy_cm", "dz_cm")
        lengths = {name: tick / TICKS_PER_CM for name, tick in zip(names, ticks, strict=True)}
        placements.append(Placement(cargo_id=cargo[number].id, nx=nx, ny=ny, nz=nz, **lengths))
    bare = Container(offer_id=offer.id, copies=1, placements=tuple(placements))
    left = (boxes - pattern.quantities(len(cargo))).tolist()
    return Plan(
        booking_id=booking.id,
        currency=booking.currency,
        total_cost=offer.price,
        containers=(survey(bare, {line.id: line for line in cargo}, offer, booking.rules),),
        unloaded=tuple(
            Unloaded(cargo_id=line.id, quantity=count, reason="The loader found no room for it.")
            for line, count in zip(cargo, left, strict=True)
            if count
        ),
    )
