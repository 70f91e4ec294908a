"""One container filled by one loader, with nothing of selection in between."""

from dataclasses import replace

from stowline.geometry.instance import Instance
from stowline.geometry.ticks import TICKS_PER_CM
from stowline.loading.methods import fill_by
from stowline.model import CargoLine, Rules
from stowline.model.methods import DEFAULT_LOADER, EVERY_RULE, LOADERS
from stowline.protocols import Deadline, LoadJob
from tests.builders import placement

METHODS = [name for name in LOADERS if name != DEFAULT_LOADER]


def job_for(instance, **fields):
    lines = instance.lines
    return LoadJob(**{"quantities": lines["quantity"], "values": lines["volume"], **fields})


def filled(loader, booking, deadline=None, **fields):
    instance = Instance(booking)
    return fill_by(loader, instance, job_for(instance, **fields), deadline or Deadline())


def placements_by(loader, booking, **fields):
    rows = filled(loader, booking, **fields).pattern.placements
    return [
        placement(
            booking.cargo[row[0]].id, row[1:4] / TICKS_PER_CM, row[4:7] / TICKS_PER_CM, counts
        )
        for row, counts in zip(rows, rows[:, 7:].tolist(), strict=True)
    ]


def fill_percent(booking, pattern):
    boxes = pattern.quantities(len(booking.cargo))
    return 100 * boxes @ [line.volume_cm3 for line in booking.cargo] / booking.offers[0].volume_cm3


def for_loader(loader, booking):
    """The booking with that loader, less the rules that it does not claim to keep."""
    unkept = EVERY_RULE - LOADERS[loader]

    def plain(kind):
        return {name: getattr(kind, name) for name in unkept if hasattr(kind, name)}

    return replace(
        booking,
        cargo=tuple(replace(line, **plain(CargoLine)) for line in booking.cargo),
        rules=replace(booking.rules, **plain(Rules)),
        search=replace(booking.search, loader=loader),
    )
