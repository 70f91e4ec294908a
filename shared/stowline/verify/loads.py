"""Limits on what passes through a stack from box to box: weight, and layers of one line."""

from collections.abc import Iterator

import numpy as np

from stowline.verify.contacts import Contacts
from stowline.verify.grids import Z
from stowline.verify.loaded_container import TOLERANCE_KG, LoadedContainer, flagged
from stowline.verify.support import supported_areas
from stowline.verify.violation import Violation


def check_loads(loaded: LoadedContainer) -> Iterator[Violation]:
    # A limit of 0 bars weightless boxes too, so it is a rule of stacking.
    if not any(line.max_load_kg for line in loaded.distinct_lines):
        return
    columns, layers = loaded.footprints, loaded.boxes.count[Z]
    upper, lower = (placements[::-1] for placements in loaded.resting)
    contacts = Contacts(columns, upper, columns, lower)
    area = supported_areas(columns, contacts)
    column_kg = (loaded.box_kg * layers).repeat(columns.cells)
    on_top_kg = np.zeros(len(area))
    for batch, level in contacts.level_by_level(loaded.boxes.low[Z][upper]):
        source = batch.cell_a[level]
        passed_kg = (column_kg[source] + on_top_kg[source]) * batch.area[level] / area[source]
        np.add.at(on_top_kg, batch.cell_b[level], passed_kg)
    load = np.maximum.reduceat(on_top_kg, columns.first_cell) + (layers - 1) * loaded.box_kg
    limit = loaded.column(lambda line: line.max_load_kg or None, np.inf)
    for i in flagged(load > limit + TOLERANCE_KG):
        message = f"a box carries {load[i]:.10g} kg, and may carry {limit[i]:.10g}"
        yield loaded.violation("max_load_kg", i, message)


def check_layers(loaded: LoadedContainer) -> Iterator[Violation]:
    if all(line.max_layers is None for line in loaded.distinct_lines):
        return
    limit = loaded.column(lambda line: line.max_layers, np.inf)
    columns, layers = loaded.footprints, loaded.boxes.count[Z]
    numbers = {line.id: number for number, line in enumerate(loaded.distinct_lines)}
    line_number = loaded.column(lambda line: numbers[line.id], 0)
    upper, lower = loaded.resting
    piled = (line_number[upper] == line_number[lower]) & (limit[upper] < np.inf)
    highest = layers
    if piled.any():
        upper, lower = upper[piled], lower[piled]
        own = layers.repeat(columns.cells)
        pile = own.copy()
        contacts = Contacts(columns, upper, columns, lower)
        for batch, level in contacts.level_by_level(loaded.boxes.low[Z][upper]):
            above, below = batch.cell_a[level], batch.cell_b[level]
            np.maximum.at(pile, above, own[above] + pile[below])
        highest = np.maximum.reduceat(pile, columns.first_cell)
    for i in flagged(highest > limit):
        message = f"it tops a pile of {highest[i]} boxes of its line, which allows {limit[i]:.0f}"
        yield loaded.violation("max_layers", i, message)
