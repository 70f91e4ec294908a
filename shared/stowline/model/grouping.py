"""Groups faults by cause, so that a refusal fits one screen.

Faults are alike where they differ only in their row, line, column or index, and in the values
that they quote. A group's remedy names the rows or columns of all its faults.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from stowline.model.fault import Fault
from stowline.model.spans import format_spans, parse_spans
from stowline.model.text import SpellingError

SCREEN_LINES = 20
_SCREEN_COLUMNS = 100
# What a command puts before a fault, and what is kept for the count of those not shown.
_PREFIX = len("error: ")
_LINES_FOR_REST = 3
# Two faults are as quick to read as their group, and say more.
SMALLEST_GROUP = 3
_WIDEST_PLACE, _WIDEST_CAUSE, _WIDEST_REMEDY = 250, 400, 600
_WIDEST_RANGES = 60

_SPOT = re.compile(
    r"((?:(?<=, )|^)(?:row|line) \d{1,9}(?=[,:]|$)|(?<=, )column [A-Z]+$"
    r"|(?<=\w)\[\d{1,9}\](?=[. ]|$))"
)
_OWNER = re.compile(r" \((id ['\"].*)\)$")
_VALUE = re.compile(
    r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    r"|-?\d[\d.,]*(?:e[+-]?\d+)?|(?<=column )[A-Z]+\b"
)
# Not where the rows follow a file's name, since those were grouped before it was put in.
_SKIP = re.compile(
    r"--(rates-)?skip-row\b(?! (?:'[^']*'|\S+):\d)(?: (?:(\d{1,6}(?:[-,]\d{1,6})*)\b|N\b))?"
)
_SKIPS = re.compile(rf"{_SKIP.pattern}(?: {_SKIP.pattern})*")
_ONE_ROW = re.compile(r"\b(?:it|this|th(?:e|is) row)(?= out with --(?:rates-)?skip-)")
# The fields that any number of columns may have.
_SHARED_FIELD = re.compile(r"(--(?:rates-)?column (?:ignore|amount)=)([A-Z]{1,2})\b")


def grouped(faults: Iterable[Fault]) -> list[Fault]:
    """One fault for each cause, as many as fit a screen, and then a count of the rest."""
    alike: dict[tuple[str, ...], list[Fault]] = {}
    for fault in dict.fromkeys(faults):
        alike.setdefault(_kind(fault), []).append(fault)
    groups = [
        part
        for group in alike.values()
        for part in ([group] if _is_worth_merging(group) else [[each] for each in group])
    ]
    interleaved = _files_interleaved(groups)
    merged = {index: _merged(groups[index]) for index in interleaved[: SCREEN_LINES + 1]}
    heights = list(accumulate(map(_height, merged.values())))
    room = SCREEN_LINES - _LINES_FOR_REST * (max(heights, default=0) > SCREEN_LINES)
    count = sum(height <= room for height in heights)
    shown = [merged[index] for index in sorted(interleaved[:count])]
    rest = [fault for index in sorted(interleaved[count:]) for fault in groups[index]]
    return [*shown, _counted(rest)] if rest else shown


def rows_to_skip(fault: Fault) -> tuple[int, ...]:
    """The rows, from 1, that a fault's remedy offers to leave out."""
    flags = _SKIP.findall(fault.remedy)
    try:
        named = [row for _, spans in flags if spans for row in parse_spans(spans)]
    except SpellingError:
        # The remedy quotes a user's text that only looks like the flag.
        return ()
    own = [int(spot[4:]) for spot in _SPOT.findall(fault.place) if spot.startswith("row ")]
    return tuple(named or own) if flags else ()


def _kind(fault: Fault) -> tuple[str, ...]:
    remedy = _SHARED_FIELD.sub(r"\1", _SKIPS.sub(r"--\1skip-row", fault.remedy))
    parts = _parts(fault)
    parts[1::2] = (spot[0] for spot in parts[1::2])
    return *parts, _VALUE.sub("#", fault.cause), _VALUE.sub("#", remedy)


def _is_worth_merging(alike: Sequence[Fault]) -> bool:
    one_flag_settles_all = "--" in alike[0].remedy and alike[0].remedy == alike[-1].remedy
    return len(alike) >= SMALLEST_GROUP or one_flag_settles_all


def _parts(fault: Fault) -> list[str]:
    """The place as text and spots, alternately. A spot is a row, a line, a column or an index."""
    return _SPOT.split(_OWNER.sub("", fault.place))


def _file(fault: Fault) -> str:
    return re.split(r", (?:sheet|row|line) |: ", fault.place, maxsplit=1)[0]


def _files_interleaved(groups: Sequence[Sequence[Fault]]) -> list[int]:
    """The groups' indexes, with every file's first before any file's second."""
    seen: Counter[str] = Counter()
    ranks = []
    for first, *_ in groups:
        seen[_file(first)] += 1
        ranks.append(seen[_file(first)])
    return sorted(range(len(groups)), key=ranks.__getitem__)


def _merged(group: Sequence[Fault]) -> Fault:
    first = group[0]
    place, cause = first.place, first.cause
    if len(group) > 1:
        pieces = list(zip(*map(_parts, group), strict=True))
        place = "".join(map(_spots, pieces))
        varying = (spots[0] for spots in pieces if len(set(spots)) > 1)
        where = [*(spot for spot in varying if " " in spot), *_OWNER.findall(first.place)]
        example = f"{', '.join(where)}, and " if where else "and "
        cause = f"{_clipped(cause, _WIDEST_CAUSE - 100)} ({example}{len(group) - 1:,} more like it)"
    return Fault(
        _clipped(place, _WIDEST_PLACE),
        _clipped(cause, _WIDEST_CAUSE),
        _clipped(_remedy(group), _WIDEST_REMEDY),
    )


def _spots(spots: Sequence[str]) -> str:
    if len(set(spots)) == 1:
        return spots[0]
    if spots[0].startswith("["):
        return f"[{_first_of(format_spans(int(spot[1:-1]) for spot in spots))}]"
    word = spots[0].partition(" ")[0]
    names = [spot.partition(" ")[2] for spot in spots]
    listed = _letters(names) if word == "column" else format_spans(map(int, names))
    return f"{word}s {_first_of(listed)}"


def _letters(letters: Iterable[str]) -> str:
    return ",".join(sorted(set(letters), key=lambda letter: (len(letter), letter)))


def _first_of(listed: str) -> str:
    if len(listed) <= _WIDEST_RANGES:
        return listed
    return f"{listed[: _WIDEST_RANGES // 2].rpartition(',')[0]},...,{listed.rpartition(',')[2]}"


def _remedy(group: Sequence[Fault]) -> str:
    remedy = group[0].remedy
    if rows := {row for fault in group for row in rows_to_skip(fault)}:
        spans = format_spans(rows)
        flag = f"skip-row {spans}" if len(spans) <= _WIDEST_RANGES else "skip-bad-rows"
        remedy = _SKIPS.sub(rf"--\g<1>{flag}", remedy)
        if len(rows) > 1:
            remedy = _ONE_ROW.sub("these rows", remedy)
    mappings = [mapping for fault in group for mapping in _SHARED_FIELD.findall(fault.remedy)]
    if len(group) > 1:
        remedy = _SHARED_FIELD.sub(
            lambda found: found[1] + _letters(c for flag, c in mappings if flag == found[1]), remedy
        )
    return remedy


def _counted(rest: Sequence[Fault]) -> Fault:
    files = list(dict.fromkeys(map(_file, rest)))
    others = f" and {len(files) - 1:,} more" * (len(files) > 1)
    cause = f"{len(rest):,} more {'faults are' if len(rest) > 1 else 'fault is'} not shown"
    remedy = "Mend those above first"
    if all(map(rows_to_skip, rest)):
        prefix = _SKIP.findall(rest[0].remedy)[0][0]
        remedy += f", or leave out every bad row with --{prefix}skip-bad-rows"
    return Fault(_clipped(files[0], _SCREEN_COLUMNS) + others, cause, remedy)


def _height(fault: Fault) -> int:
    return -(-(_PREFIX + sum(map(_width, str(fault)))) // _SCREEN_COLUMNS)


def _width(character: str) -> int:
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def _clipped(text: str, widest: int) -> str:
    """Without its middle, since a place ends in its row and a remedy in its last choice."""
    width = sum(map(_width, text))
    if width <= widest:
        return text
    half = len(text) * widest // width // 2 - 3
    return f"{text[:half]} ... {text[-half:]}"
