import numpy as np

from stowline.geometry.instance import instance_of
from stowline.protocols import Deadline, Pattern
from stowline.selection.operators.column_generation.covering import Covering
from stowline.selection.problem.costs import Costs
from stowline.selection.problem.solution import PatternUse
from tests.builders import booking, line


def effort_of_a_hard_integer_program(most_effort):
    rng, lines = np.random.default_rng(0), 20
    instance = instance_of(booking([line(f"L{n}", (10 + n, 10, 10), 200) for n in range(lines)]))
    program = Covering(Costs(instance), instance.lines["quantity"])
    for aboard in rng.integers(0, 40, (80, lines)):
        program.add(PatternUse(Pattern(), aboard))
    program.solve_integer(10**12, 100, Deadline(), most_effort)
    return program.take_effort()


def test_the_integer_program_stops_soon_after_its_effort_is_spent():
    assert effort_of_a_hard_integer_program(np.inf) > 80
    assert effort_of_a_hard_integer_program(20) < 40
