"""Which lines may not share a container, by their tags and dangerous-goods classes."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np
from numpy.typing import NDArray

from stowline.model import CargoLine, Rules
from stowline.model.imdg import must_segregate

# A tag or a dangerous-goods class, marked so that the two cannot be confused.
Label = tuple[str, str]


def labels_of(line: CargoLine) -> frozenset[Label]:
    classes = [("imdg_class", line.imdg_class)] if line.imdg_class else []
    return frozenset([("tag", tag) for tag in line.tags] + classes)


def conflicting_labels(cargo: Sequence[CargoLine], rules: Rules) -> set[tuple[Label, Label]]:
    """The pairs of labels that keep two different lines apart, both ways round."""
    pairs = {(("tag", pair.a), ("tag", pair.b)) for pair in rules.separate}
    classes = {line.imdg_class for line in cargo if line.imdg_class}
    pairs |= {
        (("imdg_class", a), ("imdg_class", b))
        for a, b in combinations_with_replacement(classes, 2)
        if must_segregate(a, b)
    }
    return pairs | {(b, a) for a, b in pairs}


def conflict_classes(
    cargo: Sequence[CargoLine], rules: Rules
) -> tuple[list[int], NDArray[np.bool_]]:
    """A class for each line, and which classes conflict. Class 0 conflicts with none.

    A line has the labels of its whole group, since it brings the group with it.
    """
    pairs = conflicting_labels(cargo, rules)
    if not pairs:
        return [0] * len(cargo), np.zeros((1, 1), np.bool_)
    index = {label: i for i, label in enumerate(sorted({a for a, _ in pairs}))}
    of_group: defaultdict[str, frozenset[Label]] = defaultdict(frozenset)
    for line in cargo:
        of_group[line.group] |= labels_of(line)
    numbers: dict[frozenset[Label], int] = {frozenset(): 0}
    classes = []
    for line in cargo:
        labels = of_group[line.group] if line.group else labels_of(line)
        classes.append(numbers.setdefault(labels.intersection(index), len(numbers)))
    has = np.zeros((len(numbers), len(index)), np.float32)
    for labels, number in numbers.items():
        has[number, [index[label] for label in labels]] = 1
    apart = np.zeros((len(index), len(index)), np.float32)
    for a, b in pairs:
        apart[index[a], index[b]] = 1
    return classes, has @ apart @ has.T > 0
