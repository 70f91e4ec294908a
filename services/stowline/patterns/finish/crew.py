"""Laying one container's cargo out as a loader would.

Each try has the beam arrange the boxes in another style: all of them, or those of one part of the
best pattern so far. The pattern with the fewest demerits wins, so the given one is the fallback.
"""

import random
from dataclasses import replace
from itertools import count

from stowline.geometry.instance import Instance
from stowline.geometry.ticks import Z
from stowline.parameters import Parameters
from stowline.patterns.finish.allowance import Allowance
from stowline.patterns.finish.judging import Judged, judged
from stowline.patterns.finish.merging import merged
from stowline.patterns.finish.reopening import reopened
from stowline.patterns.finish.walls import closed_up, end_for_end, with_walls_reordered
from stowline.patterns.resumable import Resumable
from stowline.protocols import Aim, LoadJob, Pattern, PatternTask

# What it takes to draw up a try and to judge it.
_EFFORT_PER_TRY = 0.7
# Tasks of different seeds, up to this, try different styles.
_MOST_TASKS = 10_000


def laid_out(
    instance: Instance, task: PatternTask, allowance: Allowance, parameters: Parameters
) -> Resumable[Judged | None]:
    """None if the task gives boxes but no pattern, and no try loads them all."""
    tries = _Tries(instance, task, allowance, parameters)
    tuning, spent = parameters.layout, 0.0
    deadline = allowance.deadline.within(tuning.time_share * allowance.deadline.remaining_s())
    for round_ in count():
        enough = task.effort * tries.patience
        if spent >= enough or deadline.expired():
            break
        jobs = [tries.next_job(spent) for _ in range(min(1 + round_, tuning.tries_per_round))]
        spare = allowance.left - max(allowance.excess, _EFFORT_PER_TRY)
        while jobs and sum(job.effort for job in jobs) > spare:
            jobs.pop()
        if not jobs:
            break
        before = allowance.spent
        for job, pattern in zip(jobs, (yield jobs), strict=True):
            spent += job.effort + _EFFORT_PER_TRY
            tries.consider(pattern, job)
        allowance.note_round(sum(job.effort for job in jobs), before)
    return tries.tidied()


class _Tries:
    def __init__(
        self, instance: Instance, task: PatternTask, allowance: Allowance, parameters: Parameters
    ) -> None:
        self._allowance = allowance
        self._instance, self._parameters, self._tuning = instance, parameters, parameters.layout
        given = task.pattern
        offer = given.offer if given else task.offers[0]
        boxes = given.quantities(len(instance.lines)) if given else task.quantities
        self._job = LoadJob(aim=Aim.ARRANGE, offer=offer, quantities=boxes, values=task.values)
        self._first_effort = max(self._tuning.least_try, task.effort * self._tuning.first_share)
        self._fill = boxes @ instance.lines["volume"] / instance.volumes[offer]
        self._rng, self._patience = random.Random(task.seed), task.patience
        self._seeds = count(task.seed % _MOST_TASKS * _MOST_TASKS)
        # Of the tries at the whole container.
        self._tried = self._failed = 0
        self._best: Judged | None = None
        # What repairs start from. It may be a little worse than the best, to get out of a rut.
        self._current: Judged | None = None
        if given:
            self._weigh(given)
            # A second task for a container gets it back in slices.
            if task.seed and len((whole := merged(given)).table) < len(given.table):
                self._weigh(whole)

    @property
    def patience(self) -> float:
        """How many times the task's effort is worth spending, as things stand."""
        if self._best is None:
            return self._tuning.patience_without_pattern
        return max(1.0, self._patience * self._best.draws_warning)

    def next_job(self, spent: float) -> LoadJob:
        tuning, rng, seed = self._tuning, self._rng, next(self._seeds)
        effort = max(self._first_effort, tuning.share_of_spent * spent)
        job = replace(self._job, seed=seed, effort=effort)
        if self._current and (seed % _MOST_TASKS >= tuning.whole_tries_first):
            failing = self._failed / max(1, self._tried)
            if rng.random() < max(tuning.repair_chance, tuning.most_repair_chance * failing):
                start = reopened(self._current, rng, tuning)
                self._allowance.pay_for_pass(start)
                job = replace(job, start=start, effort=effort * tuning.repair_share)
        under_ceiling = rng.choice(tuning.fills_under_ceiling) if seed else tuning.first_fill
        # A ceiling that has proved too low is tried less often.
        if self._fill >= under_ceiling or rng.random() * (1 + self._tried) < self._failed:
            return job
        height = self._instance.spaces[job.offer].inside[Z]
        return replace(job, ceiling=max(1, int(height * self._fill / under_ceiling)))

    def consider(self, pattern: Pattern, job: LoadJob) -> None:
        is_whole = bool((pattern.quantities(len(job.quantities)) == job.quantities).all())
        if job.start is None:
            self._tried, self._failed = self._tried + 1, self._failed + (not is_whole)
        if is_whole:
            self._weigh(pattern)

    def tidied(self) -> Judged | None:
        """The best pattern, in fewer blocks if that does no harm."""
        if self._best and self._allowance.covers(0):
            self._keep_better(self._judged(merged(self._best.pattern)))
        return self._best

    def _weigh(self, pattern: Pattern) -> None:
        """Moving whole walls costs little, and often mends the balance or the reach."""
        verdict = self._judged(pattern)
        self._keep_better(verdict)
        if not self._allowance.covers(0):
            return
        if verdict.misses["breaks"] and (closed := closed_up(self._instance, pattern)):
            verdict = self._judged(closed)
            self._keep_better(verdict)
        if verdict.draws_warning:
            orders = self._parameters.finishing.wall_orders
            self._allowance.pay_for_pass(pattern)
            reordered = with_walls_reordered(self._instance, verdict.centred, orders)
            if reordered is not verdict.centred:
                self._keep_better(self._judged(reordered.pattern))
            if turned := end_for_end(self._instance, verdict.pattern):
                self._keep_better(self._judged(turned))

    def _judged(self, pattern: Pattern) -> Judged:
        self._allowance.pay_for_pass(pattern)
        return judged(self._instance, pattern, self._parameters.demerits)

    def _keep_better(self, rival: Judged) -> None:
        if rival.centred.is_broken:
            return
        setback = self._tuning.setback * self._rng.expovariate(1)
        if self._current is None or rival.demerits <= self._current.demerits + setback:
            self._current = rival
        if self._best is None or rival.demerits <= self._best.demerits:
            self._best = rival
