"""The loading service's logic: a batch of jobs over the cores that it is given."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from stowline.geometry.instance import Instance, instance_of
from stowline.loading.beam.room import measure_room
from stowline.loading.beam.search import BeamSearch
from stowline.loading.methods import fill_by, warm_up_method
from stowline.loading.setup.preparation import Preparation
from stowline.model import InputError
from stowline.model.methods import DEFAULT_LOADER
from stowline.parameters import DEFAULTS, Parameters
from stowline.protocols import (
    Aim,
    Deadline,
    LoadJob,
    LoadRequest,
    LoadResponse,
    LoadResult,
    Pattern,
)

# A smaller job is mostly Python, which threads only slow down.
_EFFORT_TO_SHARE = 2.0
_EFFORT_PER_ORIENTATION = 1e-4


class BeamLoading:
    """Fills an empty space by the booking's loader, and does all else by beam search.

    The answers do not depend on the number of threads.
    """

    def __init__(
        self,
        threads: int = 1,
        on_compile: Callable[[], None] | None = None,
        parameters: Parameters = DEFAULTS,
    ) -> None:
        self._threads, self._on_compile, self._parameters = threads, on_compile, parameters
        self._pool = ThreadPoolExecutor(threads, "loading") if threads > 1 else None

    def load(self, request: LoadRequest, deadline: Deadline) -> LoadResponse:
        instance, jobs = instance_of(request.booking), request.jobs
        if (loader := request.booking.search.loader) != DEFAULT_LOADER:
            # Selection sends a request with no jobs before its clock starts, to get this done.
            warm_up_method(loader, self._on_compile)
        large_jobs = sum(job.effort >= _EFFORT_TO_SHARE for job in jobs)
        pool = self._pool if large_jobs >= self._threads else None

        def answer(index: int) -> LoadResult:
            try:
                return self._answer(instance, jobs[index], deadline, 1 if pool else self._threads)
            except InputError as error:
                raise error.beneath(f"jobs[{index}].") from None

        return LoadResponse(results=tuple((pool.map if pool else map)(answer, range(len(jobs)))))

    def _answer(
        self, instance: Instance, job: LoadJob, deadline: Deadline, threads: int
    ) -> LoadResult:
        if deadline.expired():
            return LoadResult(pattern=job.start or Pattern(offer=job.offer))
        loader = instance.booking.search.loader
        is_empty = job.start is None and instance.spaces[job.offer].is_empty
        if job.aim is Aim.FILL and loader != DEFAULT_LOADER and is_empty:
            return fill_by(loader, instance, job, deadline)
        # Setting a job up passes over all of the booking's lines, whichever are on hand.
        setting_up = _EFFORT_PER_ORIENTATION * len(instance.orientations)
        if job.aim is Aim.MEASURE_ROOM:
            result = measure_room(instance, job, deadline, self._parameters)
        else:
            result = self._fill(instance, job, deadline, threads)
        return replace(result, effort=result.effort + setting_up)

    def _fill(
        self, instance: Instance, job: LoadJob, deadline: Deadline, threads: int
    ) -> LoadResult:
        preparation = Preparation(instance, job, self._parameters)
        if job.aim is Aim.TOP_UP:
            # Lots and stops must not steer a box away from the only place that is left for it.
            preparation.stock["earliest_x"] = 0
        return BeamSearch(preparation, deadline, self._pool, threads).run()
