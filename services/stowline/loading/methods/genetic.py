"""Evolved loading rules: Techanitisawad and Tangwiwatwong, section 3.2.

Nine weights rank the points where a box may go, and nine rank the boxes. A genetic algorithm
breeds the eighteen, and judges each set by the pattern that it makes. It suits up to a few hundred
boxes with stack indices or limits on balance.

Our choices: positions are shares of the container, and each box factor is a share of its largest
value, so that no unit outweighs the rest; each orientation is ranked for itself; the first set of
weights is a plain one; and a pattern out of balance counts up to the last box that balanced it.
"""

import numpy as np

from stowline.geometry.balance import MASS, weigh_up
from stowline.geometry.placements import cuboids_of
from stowline.jit.records import Records
from stowline.loading.effort import work_for
from stowline.loading.methods.running import loadable_rows, placed_in, run
from stowline.loading.methods.state import TIE, State
from stowline.loading.methods.weighted_loading import POINT_TERMS, advance, begin, new_process
from stowline.protocols import Deadline, LoadJob, Pattern
from stowline.protocols.messages import COLUMNS, CORNER, COUNTS, LINE, Floats, Ints

# The paper's table 3.
_POPULATION, _CLONES, _MUTATION_RATE, _GENE_LIMIT = 60, 6, 0.1, 1000.0
# From the nose and the floor, strong and large boxes first, lying flat.
_PLAIN = np.array([0, 0, 0, 0, 0, 0, 1000, 10, 100, 100, 0, 50, 0, 0, 0, -1000, 0, 0], float)
# What Python spends on one pattern.
_LOAD_WORK = 40_000


def fill(state: State, job: LoadJob, deadline: Deadline) -> Pattern:
    """Evolve to the end of the optimisation level, or as far as the effort and the time allow."""
    rng, trials = np.random.default_rng(job.seed % 2**32), _Trials(state, job, deadline)
    population = rng.uniform(-_GENE_LIMIT, _GENE_LIMIT, (_POPULATION, len(_PLAIN)))
    population[0] = _PLAIN
    fitness = trials.judge(population)
    for _ in range(state.setting["generations"] - 1):
        if trials.is_over:
            break
        clones = np.argsort(-fitness, kind="stable")[:_CLONES]
        offspring = _bred(population, fitness, rng)
        population = np.concatenate([population[clones], offspring])
        fitness = np.concatenate([fitness[clones], trials.judge(offspring)])
    return Pattern(offer=job.offer, table=_balanced(state, trials.best).ravel())


def _bred(population: Floats, fitness: Floats, rng: np.random.Generator) -> Floats:
    """Parents by roulette wheel, each gene from either, and now and then one gene anew."""
    odds = fitness / fitness.sum() if fitness.any() else None
    mothers, fathers = population[
        rng.choice(_POPULATION, (2, (_POPULATION - _CLONES) // 2), p=odds)
    ]
    swapped = rng.random(mothers.shape) < 0.5
    offspring = np.concatenate(
        [np.where(swapped, fathers, mothers), np.where(swapped, mothers, fathers)]
    )
    mutants = np.flatnonzero(rng.random(len(offspring)) < _MUTATION_RATE)
    genes = rng.integers(len(_PLAIN), size=len(mutants))
    offspring[mutants, genes] = rng.uniform(-_GENE_LIMIT, _GENE_LIMIT, len(mutants))
    return offspring


class _Trials:
    """Loads the container by one set of weights after another, and keeps the best pattern."""

    def __init__(self, state: State, job: LoadJob, deadline: Deadline) -> None:
        self._state, self._deadline, self._work_allowed = state, deadline, work_for(job.effort)
        self._process, self._factors = new_process(state), _box_factors(state)
        self._objective, self.is_over = 0.0, False
        self.best = np.zeros((0, COLUMNS), np.int64)

    def judge(self, population: Floats) -> Floats:
        state, fitness = self._state, np.zeros(len(population))
        for number, weights in enumerate(population):
            fitness[number] = self._load(weights)
            is_whole = self.best[:, COUNTS].prod(axis=1).sum() == state.setting["boxes"]
            # An effort too small for a balanced pattern still gets one generation to find one.
            may_stop = len(self.best) or number == len(population) - 1
            is_spent = may_stop and state.totals["work"] >= self._work_allowed
            if is_whole or is_spent or self._deadline.expired():
                self.is_over = True
                break
        return fitness

    def _load(self, weights: Floats) -> float:
        state, process = self._state, self._process
        state.totals["work"] += _LOAD_WORK
        begin(state, process, weights[:POINT_TERMS], self._factors @ weights[POINT_TERMS:])
        run(lambda until: advance(state, process, until), state, self._deadline)
        objective = float(placed_in(state)["objective"].max(initial=0))
        if (
            objective > self._objective * (1 + TIE)
            or state.totals["boxes"] == state.setting["boxes"]
        ):
            rows = loadable_rows(state, placed_in(state))
            objective = float(rows[:, COUNTS].prod(axis=1) @ state.values[rows[:, LINE]])
            if objective >= self._objective:
                self._objective, self.best = objective, rows
        return objective


def _box_factors(state: State) -> Records:
    """The paper's nine for each orientation. Its first, the volume, is here the value."""
    line = state.orientations["line"]
    length, width, height = state.orientations["sides"].T.astype(float)
    boxes, lines = state.boxes[line], state.lines[line]
    factors = np.column_stack(
        [
            state.values[line],
            width * height,
            width * length,
            height * length,
            height**2 / (width * length),
            np.digitize(np.bincount(line)[line], (2, 3)),
            lines["stack_index"],
            boxes * lines["weight"],
            boxes,
        ]
    )
    largest = factors.max(axis=0)
    return np.asarray(factors / np.where(largest > 0, largest, 1))


def _balanced(state: State, rows: Ints) -> Ints:
    """The pattern, slid to where its balance was judged."""
    if state.setting["balanced"] and len(rows):
        weights = rows[:, COUNTS].prod(axis=1) * state.lines["weight"][rows[:, LINE]]
        anywhere, limits = np.zeros(len(rows), np.int64), state.setting["limits"]
        *_, x, y = weigh_up(cuboids_of(rows), weights, anywhere, limits, np.zeros(1, MASS)[0])
        rows[:, CORNER] += (x, y, 0)
    return rows
