"""A job's cargo space, rules, support and style, as the records that kernels read."""

from dataclasses import fields

import numpy as np

from stowline.geometry.blocks import BlockInputs
from stowline.geometry.instance import Instance
from stowline.geometry.lines import NO_GROUP, WEIGHT_TOLERANCE_KG, is_sequenced, ranks_differ
from stowline.geometry.placements import from_the_floor_up, has_overlap
from stowline.geometry.practice.safe_stacking import too_heavy_pairs
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.records import Record, Records
from stowline.loading.setup.block_sets import BlockSet, with_fixed_blocks
from stowline.loading.setup.bridging_style import apply_bridging_style
from stowline.loading.setup.crew_style import apply_crew_style
from stowline.loading.setup.indexing import (
    FIT_ROWS,
    USABLE_STEPS,
    index_blocks,
    tabulate_usable,
    value_blocks,
)
from stowline.loading.setup.style import apply_style, extra_support, note_stackable_shares
from stowline.loading.tables.bitsets import WORD
from stowline.loading.tables.problem import CANDIDATE, GROUP, SETTING, STOCK, Problem
from stowline.model import Fault, InputError
from stowline.parameters import Parameters
from stowline.parameters.loading import Scoring, Waste
from stowline.protocols import Aim, LoadJob, Pattern

_FINGERPRINTS = np.random.default_rng(0).integers(1, 2**36, 2**13)
# A box of no value still goes where there is room, and a value is never NaN in a kernel.
_LEAST_VALUE = 1e-30
_FILLING = (Aim.FILL, Aim.FILL_FOR_CREW, Aim.TOP_UP)
_FOR_CREW = (Aim.ARRANGE, Aim.FILL_FOR_CREW)
_SCORING, _WASTE = (
    [each.name for each in fields(group) if each.name in (SETTING.names or ())]
    for group in (Scoring, Waste)
)


class Preparation:
    """All of a job's problem that does not depend on the blocks."""

    def __init__(self, instance: Instance, job: LoadJob, parameters: Parameters) -> None:
        self.instance, self.job, self.parameters = instance, job, parameters
        self.space, lines = instance.spaces[job.offer], instance.lines
        self.start = job.start or Pattern(offer=job.offer, table=self.space.fixed.ravel())
        if job.aim is Aim.MEASURE_ROOM:
            # There is room for a box that keeps the balance once the whole pattern has slid.
            self.space = self.space.holding(self.start.placements, may_slide=True)
        elif job.start is not None:
            if has_overlap(job.start.placements):
                cause, remedy = "two placements overlap", "Move or remove one"
                raise InputError(Fault("start.table", cause, remedy))
            rows = from_the_floor_up(job.start.placements)
            self.space = self.space.holding(rows, may_slide=job.aim is Aim.TOP_UP)
        # The fixed boxes count among those on hand.
        aboard = 0 if self.space.is_empty else self.start.quantities(len(lines))
        boxes = np.where(instance.takes[job.offer], np.maximum(job.quantities, aboard), 0)
        every = instance.orientations
        self.orientations = every[self.space.fits(every["sides"]) & (boxes[every["line"]] > 0)]
        self.stock = np.zeros(len(lines), STOCK)
        self.stock["boxes"], self.stock["stackable_share"] = boxes, 1.0
        self.stock["value"] = np.fmax(job.values, _LEAST_VALUE)
        self.setting = np.zeros(1, SETTING)[0]
        if not len(self.orientations):
            return
        if instance.is_zoned:
            lengths = self.orientations["sides"][:, X]
            self.orientations["least_x"] = self.space.least_x(
                lines[self.orientations["line"]], lengths
            )
        self.groups = _group_table(instance, boxes)
        on_hand = lines[boxes > 0]
        self._too_heavy = too_heavy_pairs(on_hand)
        self._note_rules(on_hand)
        self._note_support()
        self._note_space(on_hand)
        self._note_scoring()
        apply_style(job, instance, self.space, self.stock, self.setting, parameters.style)
        if self.setting["by_waste"] and not self.setting["sequenced"]:
            self.setting["pull"][Z] = parameters.waste.floor_pull
        if self.setting["for_crew"]:
            apply_crew_style(job, lines, self.space, self.stock, self.setting, parameters)
        elif job.aim is Aim.FILL and self.space.is_empty:
            apply_bridging_style(job, lines, self.orientations, self.setting, parameters.bridging)
        if self.setting["stacking"]:
            note_stackable_shares(lines, self.stock, self.setting, self._too_heavy)
        self.usable = np.zeros((3, USABLE_STEPS + 1), np.int32)
        tabulate_usable(self.setting, np.ascontiguousarray(self.orientations["sides"]), self.usable)
        self.density = float(boxes @ lines["weight"] / (boxes @ lines["volume"]))
        self.block_inputs = BlockInputs(
            lines,
            self.orientations,
            np.maximum(boxes - aboard, 0),
            np.resize(_FINGERPRINTS, len(lines)),
            self.setting["inside"].astype(np.int64),
            self.setting["payload"] + WEIGHT_TOLERANCE_KG,
        )

    @property
    def allows_joins(self) -> bool:
        """Rules, phases, bridges, limits on position and balance are reckoned for simple blocks."""
        setting, on_hand = self.setting, self.instance.lines[self.stock["boxes"] > 0]
        is_confined = (
            min(on_hand["max_base_height"].min(), on_hand["door_distance"].min()) < NO_LIMIT
            or on_hand["headroom"].any()
        )
        needs_simple = ("has_rules", "phased", "bridges", "balanced", "arranging", "for_crew")
        return not (is_confined or any(setting[name] for name in needs_simple))

    def problem(self, block_set: BlockSet) -> Problem:
        """The problem in which these blocks are the candidates."""
        count = len(block_set.blocks)
        block_set = with_fixed_blocks(block_set, self.block_inputs, self.space.fixed)
        singles = np.flatnonzero(block_set.blocks["boxes"][:count] == 1)
        words = -(-(count + len(singles)) // WORD)
        phases = np.zeros(count, np.int64)
        if self.setting["phased"]:
            phases = self.stock["phase"][block_set.blocks["line"][:count]]
        problem = Problem(
            self.setting,
            self.instance.lines,
            self.orientations,
            self.stock.copy(),
            self.groups,
            self.instance.conflicts,
            block_set.blocks,
            block_set.needs,
            np.empty(count + len(singles), CANDIDATE),
            np.append(0, np.bincount(phases, minlength=self.stock["phase"].max() + 1).cumsum()),
            np.zeros((3, FIT_ROWS + 1, words), np.int64),
            np.zeros((0, words), np.int64),
            self.usable,
        )
        if self.setting["by_waste"] and block_set.blocks["parts"].max(initial=1) > 1:
            problem.stock["greedy_value"] *= self._rarity(block_set)
        greedy_values = np.empty(count)
        rows = value_blocks(problem, greedy_values)
        problem = problem._replace(in_stock=np.zeros((rows, words), np.int64))
        order = np.concatenate([np.lexsort((-greedy_values, phases)), singles])
        index_blocks(problem, self.density, greedy_values, order)
        return problem

    def _rarity(self, block_set: BlockSet) -> Records:
        """Boxes that few blocks hold go first, so that those that suit many stay on hand."""
        needs = block_set.needs[: block_set.blocks["end_need"][-1 - len(self.space.fixed)]]
        uses = np.bincount(needs["line"], needs["boxes"], len(self.stock))
        uses_per_box = np.maximum(uses, 1) / np.maximum(self.stock["boxes"], 1)
        return np.asarray(uses_per_box**-self.parameters.waste.rarity_exponent)

    def _rules_in_use(self, on_hand: Records) -> dict[str, bool]:
        """The flags of SETTING for the modules of `rules`. The beam skips each one that is off."""
        limited = on_hand["max_load"][on_hand["max_load"] < np.inf]
        return {
            "sequenced": is_sequenced(on_hand),
            "stacking": self.instance.booking.rules.lighter_on_heavier
            or ranks_differ(on_hand["stack_index"])
            or not limited.all()
            or self._too_heavy is not None,
            "crushable": bool(limited.any()),
            "pressured": self.orientations["max_pressure"].min() < np.inf,
            "layered": on_hand["max_layers"].min() < NO_LIMIT,
            "separated": bool(on_hand["conflict_class"].any()),
            "grouped": self.job.aim in _FILLING and on_hand["group"].max() != NO_GROUP,
            "has_clearance": bool(on_hand["clearance"].any()),
        }

    def _note_rules(self, on_hand: Records) -> None:
        setting, rules = self.setting, self.instance.booking.rules
        setting["lighter_on_heavier"] = rules.lighter_on_heavier
        setting["gaps_excuse_nothing"] = rules.min_support == 0
        in_use = self._rules_in_use(on_hand)
        for name, used in in_use.items():
            setting[name] = used
        setting["has_rules"] = any(in_use.values())
        setting["balanced"], setting["limits"] = self.space.is_balanced, self.space.limits
        setting["arranging"] = self.job.aim is Aim.ARRANGE
        setting["for_crew"] = rules.follows_practice and self.job.aim in _FOR_CREW

    def _note_scoring(self) -> None:
        setting, scoring = self.setting, self.parameters.scoring
        for name in _SCORING:
            setting[name] = getattr(scoring, name)
        if setting["supported"]:
            setting["fit_exponent"] = scoring.supported_fit_exponent
            # Tall blocks that are chosen early leave little to balance a load with.
            setting["by_waste"] = self.job.aim is Aim.FILL and not self.space.is_balanced
        if setting["by_waste"]:
            for name in _WASTE:
                setting[name] = getattr(self.parameters.waste, name)
            if not self._prefers_tall_blocks():
                setting["height_exponent"] = 0
        setting["root_fan"] = self.parameters.beam.root_fan

    def _prefers_tall_blocks(self) -> bool:
        if self.job.effort:
            # A tall block uses up what its lowest boxes bear.
            return not (self.setting["crushable"] or self.setting["pressured"])
        # A greedy fill would stand large, unlike pieces on end, where little fits above them.
        boxes, tuning = self.stock["boxes"], self.parameters.waste
        mean_box = boxes @ self.instance.lines["volume"] / boxes.sum()
        are_large = mean_box >= tuning.large_box * self.setting["inside"].prod(dtype=float)
        are_unlike = boxes.sum() < tuning.few_per_line * np.count_nonzero(boxes)
        return not (are_large and are_unlike)

    def _note_support(self) -> None:
        setting, rules = self.setting, self.instance.booking.rules
        least = max(rules.min_support, extra_support(self.job, self.parameters.style))
        setting["min_support"] = least
        setting["min_side_support"] = (rules.min_support_length, rules.min_support_width)
        setting["supported"] = rules.needs_support or least > 0
        if setting["supported"]:
            free_share = 1 - np.maximum(setting["min_side_support"], least)
            longest = self.orientations["sides"][:, :2].max(axis=0)
            setting["span"]["overhang"] = free_share * longest

    def _note_space(self, on_hand: Records) -> None:
        setting, job, sizes = self.setting, self.job, self.orientations["sides"]
        inside, near = self.space.inside, self.parameters.scoring.near
        # What no row of boxes can reach is cut off, so that blocks from both walls meet exactly.
        common = np.gcd.reduce(sizes, axis=0)
        exact = not self.space.is_empty or self.orientations["least_x"].any() or setting["for_crew"]
        setting["inside"] = inside if exact else inside // common * common
        setting["ceiling"] = min(job.ceiling or NO_LIMIT, setting["inside"][Z])
        setting["payload"] = self.space.payload
        setting["lightest"] = on_hand["weight"].min()
        setting["boxes"] = self.stock["boxes"].sum()
        setting["smallest_space"] = sizes.min(axis=0)
        if setting["supported"]:
            # A sliver may yet join a level neighbour.
            setting["smallest_space"][X] = setting["smallest_space"][Y] = 1
        off_corner = setting["span"]["overhang"].any() or setting["sequenced"] or exact
        setting["snugness"] = 1 + (2 * near if off_corner else near) + 1e-9
        setting["fit_scale"] = FIT_ROWS / setting["inside"]
        setting["usable_scale"] = (1 + 1e-9) / np.maximum(common, setting["inside"] / USABLE_STEPS)


def _group_table(instance: Instance, boxes: Records) -> Record:
    groups = np.zeros(instance.groups, GROUP)
    if instance.groups:
        members = instance.lines["group"] != NO_GROUP
        lines, boxes = instance.lines[members], boxes[members]
        groups["boxes"] = np.bincount(lines["group"], lines["quantity"])
        groups["volume"] = np.bincount(lines["group"], boxes * lines["volume"])
        groups["weight"] = np.bincount(lines["group"], boxes * lines["weight"])
    return groups
