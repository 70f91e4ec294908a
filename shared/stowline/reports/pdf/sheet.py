"""What goes on the crew's sheet, in order. It shows no prices, since it goes to the warehouse."""

from collections.abc import Sequence

from stowline.model import Plan
from stowline.reports import phrases
from stowline.reports.manifest import Load, loads
from stowline.reports.pdf.elevations import draw_elevations
from stowline.reports.pdf.paper import Paper
from stowline.reports.pdf.steps import write_steps


def render_pdf(plans: Sequence[Plan]) -> bytes:
    paper = Paper(phrases.plan_title(plans[0]) if len(plans) == 1 else "Load plans")
    for plan in plans:
        _write_plan(paper, plan)
    return paper.content()


def _write_plan(paper: Paper, plan: Plan) -> None:
    plan_loads = loads(plan)
    title = phrases.plan_title(plan)
    steps = sum(len(load.steps) for load in plan_loads)
    paper.running_head = title
    paper.new_page()
    _write_summary(paper, plan, plan_loads)
    for index, load in enumerate(plan_loads):
        name = f"{load.title}: {phrases.container_name(load.container)}"
        paper.running_head = f"{title}  |  {name}"
        # Each container starts a page, so that crews can split the sheet.
        if index:
            paper.new_page()
        else:
            paper.y += 5
            paper.make_room(170)
        paper.bookmark(f"{plan.booking_id} {name}".strip())
        paper.paragraph(name, 14, bold=True)
        _write_overview(paper, load)
        _write_gaps(paper, load)
        write_steps(paper, load, steps)


def _write_summary(paper: Paper, plan: Plan, plan_loads: Sequence[Load]) -> None:
    paper.paragraph(phrases.plan_title(plan), 18, bold=True)
    paper.paragraph(f"{phrases.chosen_mix(plan)}. {phrases.boxes_loaded(plan)}.", 11)
    for note in plan.crew_notes:
        paper.bullet(note)
    if len(plan_loads) > 1:
        paper.y += 2
        paper.table(
            [
                ("Container", 42),
                ("Type", 60),
                ("Boxes in each", 28),
                ("Cargo, kg", 28),
                ("Steps", 24),
            ],
            (
                [
                    load.title,
                    phrases.container_name(load.container),
                    f"{load.container.boxes:,}",
                    _kilograms(load.container.weight_kg),
                    f"{len(load.steps):,}",
                ]
                for load in plan_loads
            ),
        )
    if plan.unloaded:
        paper.heading("Not loaded")
        paper.table(
            [("Cargo", 42), ("Boxes", 18), ("Why", 122)],
            ([each.cargo_id, f"{each.quantity:,}", each.reason] for each in plan.unloaded),
        )


def _write_overview(paper: Paper, load: Load) -> None:
    container = load.container
    if container.copies > 1:
        paper.paragraph(f"Load all {container.copies} alike. Every figure is for one.", bold=True)
    for name, value in phrases.container_facts(container):
        paper.paragraph(f"{name}: {value}")
    for warning in container.warnings:
        paper.paragraph(f"Warning: {warning}", bold=True)
    draw_elevations(paper, load)
    paper.heading("Cargo to bring")
    paper.table(
        [
            *(("Cargo", 32), ("Description", 48), ("Boxes", 14)),
            *(("One box", 38), ("kg each", 15), ("Handling", 35)),
        ],
        (
            [
                line.id,
                line.description,
                f"{boxes:,}",
                phrases.size(*line.sides_cm),
                _kilograms(line.weight_kg),
                "; ".join(phrases.handling(line)),
            ]
            for line, boxes in load.cargo
        ),
    )


def _write_gaps(paper: Paper, load: Load) -> None:
    if load.container.gaps:
        paper.heading("Gaps to fill or brace as you load")
        for gap in phrases.gaps_to_brace(load.container):
            paper.paragraph(gap, 8)


def _kilograms(weight_kg: float | None) -> str:
    return "" if weight_kg is None else phrases.figure(weight_kg, 2)
