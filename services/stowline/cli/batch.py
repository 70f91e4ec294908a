"""Plans many bookings side by side, and gives the outcomes in input order.

Everyday bookings take milliseconds, much of it under Python's global lock, so one process for
each core gets through them faster than threads on one booking at a time.
"""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from stowline.cli.inputs import Entry, placed
from stowline.cli.interruption import Interruption
from stowline.cli.progress import say_compiling
from stowline.model import InputError, Plan
from stowline.model.checked import is_checked, mark_checked
from stowline.model.rates import RateSheet
from stowline.planner import Planner
from stowline.protocols import Progress
from stowline.verify import InvalidPlanError

# Bookings handed out past the oldest unfinished one, so that a long search idles no other core.
_LOOK_AHEAD = 256


@dataclass(frozen=True)
class Defect:
    message: str


# None: Ctrl-C came before the booking was begun.
Outcome = Plan | InputError | Defect | None


def outcome_of(
    planner: Planner,
    interruption: Interruption,
    entry: Entry | InputError,
    on_progress: Callable[[Progress], None] | None = None,
) -> Outcome:
    if isinstance(entry, InputError):
        return entry
    if interruption():
        return None
    try:
        booking = entry.rated or entry.booking
        return planner.plan(booking, cancelled=interruption, on_progress=on_progress)
    except InputError as error:
        return placed(entry.place, error)
    except InvalidPlanError as error:
        return Defect(f"{entry.place}: {error}")
    except Exception:
        heading = f"{entry.place}: Internal error. Please report this, with the booking."
        return Defect(f"{heading}\n{traceback.format_exc()}")


@contextmanager
def outcomes_in_processes(
    entries: Iterable[Entry | InputError],
    sheets: Sequence[RateSheet],
    processes: int,
    threads_each: int,
    interruption: Interruption,
) -> Iterator[Iterator[Outcome]]:
    # A fork starts at once, with the kernels loaded, but is safe only without other threads.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    pool = ProcessPoolExecutor(
        processes, context, _start_worker, (sheets, threads_each, interruption)
    )
    try:
        # The first task forks the workers, and that must happen before the caller starts a thread.
        pool.submit(int).result()
        yield _in_order(pool, entries, interruption)
    except BaseException:
        interruption.ask()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _in_order(
    pool: ProcessPoolExecutor, entries: Iterable[Entry | InputError], interruption: Interruption
) -> Iterator[Outcome]:
    pending: deque[Future[Outcome]] = deque()
    try:
        for entry in entries:
            was_checked = isinstance(entry, Entry) and is_checked(entry.booking)
            pending.append(pool.submit(_work, entry, was_checked))
            if interruption():
                break
            while pending and (pending[0].done() or len(pending) > _LOOK_AHEAD):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        yield Defect(
            "Internal error: a planning process died, perhaps for lack of memory. "
            "The remaining bookings were not planned."
        )


_plan_in_worker: Callable[[Entry | InputError], Outcome]


def _start_worker(sheets: Sequence[RateSheet], threads: int, interruption: Interruption) -> None:
    global _plan_in_worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    planner = Planner(sheets, threads)
    # A later booking may be the first to name its method.
    planner.warm_up(say_compiling)
    _plan_in_worker = partial(outcome_of, planner, interruption)


def _work(entry: Entry | InputError, was_checked: bool) -> Outcome:
    if was_checked and isinstance(entry, Entry):
        # It is a copy, made by the pool's own pipe, of what the parent checked.
        mark_checked(entry.booking)
    return _plan_in_worker(entry)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
