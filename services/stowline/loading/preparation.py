"""From a job to the tables that the search reads."""

import numpy as np

from stowline.geometry.balance import balance_limits, limits_balance
from stowline.geometry.blocks import Supply
from stowline.geometry.manifest import NO_GROUP, WEIGHT_TOLERANCE_KG, Manifest, ranks_differ
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.records import Record, Records
from stowline.loading.bitsets import WORD
from stowline.loading.catalogue import Catalogue
from stowline.loading.indexing import (
    FIT_ROWS,
    USABLE_STEPS,
    index_blocks,
    tabulate_usable,
    value_blocks,
)
from stowline.loading.scoring import NEAR
from stowline.loading.style import apply_style, extra_support
from stowline.loading.tables import CANDIDATE, GROUP, SETTING, STOCK, Problem
from stowline.protocols import Aim, LoadJob

_FINGERPRINTS = np.random.default_rng(0).integers(1, 2**36, 2**13)
# A box of no value still goes where there is room, and a value is never NaN in a kernel.
_LEAST_VALUE = 1e-30


class Preparation:
    """All of a job's problem that does not depend on the blocks."""

    def __init__(self, manifest: Manifest, job: LoadJob) -> None:
        self.manifest, self.job = manifest, job
        lines = manifest.lines
        boxes = np.where(manifest.takes[job.offer], np.maximum(job.quantities, 0), 0)
        inside = manifest.stances_inside(job.offer)
        self.stances = manifest.stances[inside & (boxes[manifest.stances["line"]] > 0)]
        self.stock = np.zeros(len(lines), STOCK)
        self.stock["boxes"], self.stock["cover"] = boxes, 1.0
        self.stock["value"] = np.fmax(job.values, _LEAST_VALUE)
        self.setting = np.zeros(1, SETTING)[0]
        if not len(self.stances):
            return
        if manifest.is_zoned:
            lengths = self.stances["sides"][:, X]
            self.stances["least_x"] = manifest.least_x(job.offer, self.stances["line"], lengths)
        self.groups = _group_table(manifest, boxes)
        on_hand = lines[boxes > 0]
        self._note_rules(on_hand)
        self._note_support()
        self._note_room(on_hand)
        apply_style(job, manifest, self.stock, self.setting)
        self.usable = np.zeros((3, USABLE_STEPS + 1), np.int32)
        tabulate_usable(self.setting, np.ascontiguousarray(self.stances["sides"]), self.usable)
        self.density = float(boxes @ lines["weight"] / (boxes @ lines["volume"]))
        self.supply = Supply(
            lines,
            self.stances,
            boxes,
            np.resize(_FINGERPRINTS, len(lines)),
            self.setting["inside"].astype(np.int64),
            self.setting["payload"] + WEIGHT_TOLERANCE_KG,
        )

    @property
    def allows_joins(self) -> bool:
        """Rules, turns, zones and balance are all reckoned for grids of one line."""
        setting, on_hand = self.setting, self.manifest.lines[self.stock["boxes"] > 0]
        zoned = min(on_hand["highest_base"].min(), on_hand["door_distance"].min()) < NO_LIMIT
        needs_grids = ("ruled", "in_turns", "balanced", "arranging")
        return not (zoned or any(setting[name] for name in needs_grids))

    def problem(self, catalogue: Catalogue, candidates: int | None = None) -> Problem:
        """The problem over the first `candidates` blocks of a catalogue, or all of them."""
        count = len(catalogue.blocks) if candidates is None else candidates
        singles = np.flatnonzero(catalogue.blocks["boxes"][:count] == 1)
        words = -(-(count + len(singles)) // WORD)
        turns = np.zeros(count, np.int64)
        if self.setting["in_turns"]:
            turns = self.stock["turn"][catalogue.blocks["line"][:count]]
        problem = Problem(
            self.setting,
            self.manifest.lines,
            self.stances,
            self.stock.copy(),
            self.groups,
            self.manifest.clashes,
            catalogue.blocks,
            catalogue.needs,
            np.empty(count + len(singles), CANDIDATE),
            np.append(0, np.bincount(turns, minlength=self.stock["turn"].max() + 1).cumsum()),
            np.zeros((3, FIT_ROWS + 1, words), np.int64),
            np.zeros((0, words), np.int64),
            self.usable,
        )
        appeals = np.empty(count)
        rows = value_blocks(problem, appeals)
        problem = problem._replace(in_stock=np.zeros((rows, words), np.int64))
        order = np.concatenate([np.lexsort((-appeals, turns)), singles])
        index_blocks(problem, self.density, appeals, order)
        return problem

    def _note_rules(self, on_hand: Records) -> None:
        setting, booking = self.setting, self.manifest.booking
        rules, offer = booking.rules, booking.offers[self.job.offer]
        setting["lighter_on_heavier"] = rules.lighter_on_heavier
        setting["gaps_excuse_nothing"] = rules.min_support == 0
        limited = on_hand["max_load"][on_hand["max_load"] < np.inf]
        in_use = {
            "sequenced": ranks_differ(on_hand["lot"]) or ranks_differ(on_hand["stop"]),
            "stacking": rules.lighter_on_heavier
            or ranks_differ(on_hand["stack_index"])
            or not limited.all(),
            "crushable": limited.any(),
            "pressured": self.stances["max_pressure"].min() < np.inf,
            "layered": on_hand["max_layers"].min() < NO_LIMIT,
            "separated": on_hand["conflict"].any(),
            "grouped": self.job.aim is Aim.FILL and on_hand["group"].max() != NO_GROUP,
            "cleared": on_hand["margin"].any(),
        }
        for name, used in in_use.items():
            setting[name] = used
        setting["ruled"] = any(in_use.values())
        setting["balanced"] = limits_balance(rules, offer)
        setting["arranging"] = self.job.aim is Aim.ARRANGE
        if setting["balanced"] or setting["arranging"]:
            setting["limits"] = balance_limits(rules, offer)

    def _note_support(self) -> None:
        setting, rules = self.setting, self.manifest.booking.rules
        setting["min_support"] = least = max(rules.min_support, extra_support(self.job))
        setting["min_side_support"] = (rules.min_support_length, rules.min_support_width)
        setting["supported"] = rules.needs_support or least > 0
        if setting["supported"]:
            free_share = 1 - np.maximum(setting["min_side_support"], least)
            setting["overhang"] = free_share * self.stances["sides"][:, :2].max(axis=0)

    def _note_room(self, on_hand: Records) -> None:
        setting, job, sizes = self.setting, self.job, self.stances["sides"]
        inside = self.manifest.insides[job.offer]
        # What no row of boxes can reach is cut off, so that blocks from both walls meet exactly.
        common = np.gcd.reduce(sizes, axis=0)
        exact = job.start is not None or self.stances["least_x"].any()
        setting["inside"] = inside if exact else inside // common * common
        setting["ceiling"] = min(job.ceiling or NO_LIMIT, setting["inside"][Z])
        setting["payload"] = self.manifest.payloads[job.offer]
        setting["lightest"] = on_hand["weight"].min()
        setting["boxes"] = self.stock["boxes"].sum()
        setting["smallest_space"] = sizes.min(axis=0)
        if setting["supported"]:
            # A sliver may yet join a level neighbour.
            setting["smallest_space"][X] = setting["smallest_space"][Y] = 1
        off_corner = setting["overhang"].any() or setting["sequenced"] or exact
        setting["snugness"] = 1 + (2 * NEAR if off_corner else NEAR) + 1e-9
        setting["fit_scale"] = FIT_ROWS / setting["inside"]
        setting["usable_scale"] = (1 + 1e-9) / np.maximum(common, setting["inside"] / USABLE_STEPS)


def _group_table(manifest: Manifest, boxes: Records) -> Record:
    groups = np.zeros(manifest.groups, GROUP)
    if manifest.groups:
        members = manifest.lines["group"] != NO_GROUP
        lines, boxes = manifest.lines[members], boxes[members]
        groups["boxes"] = np.bincount(lines["group"], lines["quantity"])
        groups["volume"] = np.bincount(lines["group"], boxes * lines["volume"])
        groups["weight"] = np.bincount(lines["group"], boxes * lines["weight"])
    return groups
