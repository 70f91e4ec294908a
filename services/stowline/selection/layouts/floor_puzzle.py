"""Putting given pieces on the floors of one mix, by ever wider beams over skylines."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG, must_be_deeper
from stowline.geometry.ticks import X, Y
from stowline.jit.records import Records
from stowline.model import Booking, CargoLine, Offer
from stowline.parameters.layouts import Floors
from stowline.protocols import Pattern
from stowline.protocols.messages import Ints
from stowline.selection.bounds.measures import usable_sides
from stowline.selection.layouts import skyline
from stowline.selection.layouts.skyline import Level, Puzzle

_WORK_PER_EFFORT, _WORK_PER_SLICE = 600_000, 1_200_000
_SETUP_EFFORT, _EFFORT_PER_CHOICE, _WORK_PER_CHILD = 0.8, 0.03, 50
# Subset sums are exact in up to so many cells across a floor, and are otherwise rounded.
_MOST_CELLS, _ROUNDED_CELLS, _ROUNDING = 512, 256, 2
_CACHED_CELLS, _MOST_WIDTH = 2**20, 30_000

# The effort of a slice of work, and a pattern for each container if it found them.
Slice = tuple[float, list[Pattern] | None]


class FloorPuzzle:
    """A level of a beam has one more piece than the one before it."""

    def __init__(self, instance: Instance, boxes: Ints, offers: list[int], tuning: Floors) -> None:
        """There is a container for each of `offers`, and each line fits one of them."""
        self._instance, self._offers, self._tuning = instance, offers, tuning
        self._lines = np.flatnonzero(boxes)
        self._boxes = boxes[self._lines]

    def slices(self) -> Iterator[Slice]:
        """Ends once a beam has had room for every node, or is as wide as may be."""
        self._puzzle = self._new_puzzle()
        yield _SETUP_EFFORT, None
        width, was_narrow = self._tuning.first_width, self._puzzle.setting["spare"] >= 0
        while was_narrow and width <= _MOST_WIDTH:
            was_narrow = yield from self._beam(width)
            width = math.ceil(width * self._tuning.widening)

    def _beam(self, width: int) -> Generator[Slice, None, bool]:
        """Returns whether it left a node out."""
        puzzle, boxes = self._puzzle, int(self._boxes.sum())
        room = 4 * width + 4 * len(puzzle.options)
        level = Level(np.zeros(room, skyline.NODE), np.zeros(room), np.zeros(room, np.int64))
        trail = np.zeros((boxes + 1, width), skyline.STEP)
        parents, was_narrow = np.zeros(1, skyline.NODE), False
        parents["lanes"], parents["left"], parents["ends"] = (
            1,
            2**boxes - 1,
            puzzle.floors["width"][0],
        )
        parents["step"]["option"] = trail["option"][0] = -1
        for depth in range(boxes):
            done, count, worst = 0, 0, math.inf
            while done < len(parents):
                done, count, work = skyline.expand(
                    puzzle, trail[:depth], parents, level, (done, count), worst, _WORK_PER_SLICE
                )
                effort = work / _WORK_PER_EFFORT
                if done == len(parents) or count >= room // 2:
                    effort += _EFFORT_PER_CHOICE + count * _WORK_PER_CHILD / _WORK_PER_EFFORT
                    count = _keep_best(level, count, width, trail[depth + 1])
                    if count == width:
                        worst, was_narrow = float(level.scores[:count].max()), True
                yield effort, None
            parents = level.nodes[:count].copy()
        for number in np.argsort(level.scores[: len(parents)], kind="stable").tolist():
            yield _EFFORT_PER_CHOICE, self._patterns(trail, number)
        return was_narrow

    def _options_in(self, offer: int) -> Records:
        """The orientations that this offer takes, less those whose footprint covers another's."""
        instance, space = self._instance, self._instance.spaces[offer]
        every = instance.orientations
        usable = np.isin(every["line"], self._lines) & instance.takes[offer, every["line"]]
        every = every[usable & space.fits(every["sides"])]
        prints = every["sides"][:, :2]
        covers = (prints[:, None] >= prints).all(axis=2) & (every["line"][:, None] == every["line"])
        every = every[covers.sum(axis=1) == 1]
        options = np.zeros(len(every), skyline.OPTION)
        options["piece"] = np.searchsorted(self._lines, every["line"])
        options["sides"] = every["sides"]
        options["least_x"] = space.least_x(instance.lines[every["line"]], every["sides"][:, X])
        return options

    def _new_puzzle(self) -> Puzzle:
        instance, tuning, offers = self._instance, self._tuning, self._offers
        distinct = {offer: self._options_in(offer) for offer in set(offers)}
        options = np.concatenate([distinct[offer] for offer in offers])
        ends = np.cumsum([len(distinct[offer]) for offer in offers])
        floors, insides = np.zeros(len(offers), skyline.FLOOR), instance.insides[offers]
        if not instance.is_zoned:
            insides = usable_sides(options["sides"], insides).astype(np.int64)
        floors["length"], floors["width"] = insides[:, X], insides[:, Y]
        floors["payload"] = instance.payloads[offers] + WEIGHT_TOLERANCE_KG
        floors["options"][:, 1], floors["options"][1:, 0] = ends, ends[:-1]

        setting, widest = np.zeros(1, skyline.SETTING)[0], int(floors["width"].max())
        setting["cell"] = math.gcd(*options["sides"][:, :2].ravel().tolist())
        if widest // setting["cell"] > _MOST_CELLS:
            setting["cell"], setting["rounding"] = widest // _ROUNDED_CELLS, _ROUNDING
        pieces = self._pieces(options, setting["cell"])
        area = self._boxes @ pieces["area"]
        setting["spare"] = spare = floors["length"] @ floors["width"] - area
        setting["grain"] = max(1, tuning.grain * widest * spare / area)
        setting["is_sequenced"] = pieces["deeper"].any()
        spare_per_box = (spare + tuning.least_spare * area) / self._boxes.sum()
        setting["base_waste"] = tuning.base_waste * spare_per_box
        setting["waste_per_lane"] = tuning.waste_per_lane * spare_per_box
        setting["shut_off_weight"] = tuning.shut_off_weight
        cells = widest // setting["cell"] + 1
        slots = min(2 ** int(self._boxes.sum()), _CACHED_CELLS // max(cells, _ROUNDED_CELLS)) | 1
        return Puzzle(
            setting=setting,
            floors=floors,
            pieces=pieces,
            options=options,
            keys=np.zeros(slots, np.int64),
            gaps=np.zeros((slots, cells), np.int16),
            sums=np.zeros((2, cells), np.uint8),
            spare_nodes=np.zeros(2, skyline.NODE),
            behind=np.zeros(len(pieces)),
        )

    def _pieces(self, options: Records, cell: int) -> Records:
        pieces = np.zeros(len(self._lines), skyline.PIECE)
        for number, piece in enumerate(pieces):
            prints = options["sides"][options["piece"] == number, :2]
            piece["area"], piece["shortest"] = prints.prod(axis=1).min(), prints[:, X].min()
            sides = sorted(set((prints // cell).ravel().tolist()))
            piece["sides"][: len(sides)] = sides
        other = self._instance.lines[self._lines]
        one, ends = other[:, None], self._boxes.cumsum()
        pieces["boxes"] = bits = 2**ends - 2 ** (ends - self._boxes)
        together = (one["group"] == other["group"]) & (one["group"] != NO_GROUP)
        conflict = self._instance.conflicts[one["conflict_class"], other["conflict_class"]]
        pieces["apart"] = (conflict & ~together) @ bits & ~bits
        pieces["deeper"], pieces["together"] = must_be_deeper(other, one) @ bits, together @ bits
        pieces["weight"] = other["weight"]
        pieces["difficulty"] = (pieces["area"] / pieces["area"].max()) ** self._tuning.area_exponent
        return pieces

    def _patterns(self, trail: Records, number: int) -> list[Pattern]:
        """The order of placing is an order of loading."""
        puzzle, tables = self._puzzle, list[list[int]]([] for _ in self._offers)
        for steps in trail[:0:-1]:
            number, choice, x, y = steps[number].tolist()
            option = puzzle.options[choice]
            floor = np.searchsorted(puzzle.floors["options"][:, 1], choice, side="right")
            tables[floor][:0] = self._lines[option["piece"]], x, y, 0, *option["sides"], 1, 1, 1
        return [
            Pattern(offer=offer, table=np.array(table, np.int64))
            for offer, table in zip(self._offers, tables, strict=True)
            if table
        ]


def _keep_best(level: Level, count: int, width: int, steps: Records) -> int:
    """Keep the best child of each key, up to the width. Returns how many that is."""
    order = np.argsort(level.scores[:count], kind="stable")
    firsts = np.unique(level.keys[order], return_index=True)[1]
    chosen = np.sort(order[np.sort(firsts)[:width]])
    skyline.gather(level.nodes, chosen, steps)
    for column in (level.scores, level.keys):
        column[: len(chosen)] = column[chosen]
    return len(chosen)


def use_kernels() -> None:
    booking = Booking(
        cargo=(CargoLine(id="box", length_cm=1, width_cm=1, height_cm=1, quantity=1),),
        offers=(Offer(id="crate", length_cm=1, width_cm=1, height_cm=1),),
    )
    list(FloorPuzzle(Instance(booking), np.ones(1, np.int64), [0], Floors()).slices())
