"""Small lines, which good practice wants whole in one container."""

from collections.abc import Iterable, Mapping

import numpy as np

from stowline.model import CargoLine
from stowline.model.practice import SMALL_LINE_M3
from stowline.protocols.messages import Floats
from stowline.selection.problem.box_types import BoxTypes

# So many lines reach nearly every sum, and more would only take time.
_MOST_SUMMED = 200


def is_small(line: CargoLine) -> bool:
    return line.quantity * line.volume_cm3 < SMALL_LINE_M3 * 1e6


def small_shares(types: BoxTypes) -> Floats:
    """For each box type, the share of its boxes that belong to small lines."""
    return np.array(
        [
            sum(line.quantity for line in members if is_small(line))
            / sum(line.quantity for line in members)
            for members in types.members
        ]
    )


def whole_lines_first(
    lines: Iterable[CargoLine], left: Mapping[str, int], boxes: int
) -> list[CargoLine]:
    """The order in which to deal lines of one box type into a container that holds `boxes`.

    It takes the most that small lines make up whole, and splits a large line for the rest.
    """
    lines = sorted(lines, key=lambda line: left[line.id] == line.quantity)
    small = [line for line in lines if is_small(line) and left[line.id] == line.quantity]
    if sum(left[line.id] for line in small) > boxes:
        small = _largest_sum(small, boxes)
    whole = {line.id for line in small}
    return sorted(lines, key=lambda line: (line.id not in whole, is_small(line)))


def _largest_sum(lines: list[CargoLine], most: int) -> list[CargoLine]:
    """The lines whose boxes come nearest to `most` without passing it. Early ones are preferred."""
    certain: list[CargoLine] = []
    while len(lines) - len(certain) > _MOST_SUMMED and lines[len(certain)].quantity <= most // 2:
        most -= lines[len(certain)].quantity
        certain.append(lines[len(certain)])
    lines = lines[len(certain) :][:_MOST_SUMMED]
    # Bit n of sums[i] says that some of the first i lines have n boxes between them.
    sums, mask = [1], (2 << most) - 1
    for line in lines:
        sums.append((sums[-1] | sums[-1] << line.quantity) & mask)
    total = sums[-1].bit_length() - 1
    for line, without in zip(reversed(lines), reversed(sums[:-1]), strict=True):
        if not without >> total & 1:
            certain.append(line)
            total -= line.quantity
    return certain
