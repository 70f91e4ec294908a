"""Starting from patterns of one box type, which reach pinwheels that the loader does not."""

from stowline.selection.operators.completion import complete
from stowline.selection.state.context import Context


def start_from_one_type(context: Context) -> None:
    """Put such patterns into the pool. For a booking of one box type, plan with each."""
    problem, uses = context.problem, context.patterns.new_one_type_patterns()
    for use in uses if len(problem.demand) == 1 else ():
        available = problem.costs.available[problem.costs.allotments[use.offer]]
        if copies := min(available, use.copies_within(problem.demand)):
            full, values = [use._replace(copies=copies)], problem.values_by_bulk(1.0)
            context.incumbent.submit(complete(context, full, problem.demand, values))
