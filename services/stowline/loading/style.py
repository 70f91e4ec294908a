"""The leanings of one search: which cargo it reaches for first, and where it starts.

They never decide what is allowed. Seed 0 gives the tuned ones, and other seeds vary them.
"""

import random

import numpy as np

from stowline.geometry.manifest import NO_GROUP, Manifest
from stowline.geometry.ticks import NO_LIMIT, X, Y, Z
from stowline.jit.records import Record, Records
from stowline.model.limits import MAX_LINES
from stowline.protocols import Aim, LoadJob

# Cargo that has few places to go must be offered them first.
_GROUP_APPEAL, _ZONE_APPEAL = 8.0, 3.0
# With this few, one piece in another place matters more than the depth of the search.
_FEW_BOXES = 30
_NOISE = np.random.default_rng(0).normal(size=2 * MAX_LINES)
# Tuned on Ceschia et al.'s consolidations: what is many boxes in one container, and how much of
# the cargo and of the container a small box may be.
_MANY_BOXES, _SMALL_SHARE, _SMALL_BOX = 60, 0.2, 0.01


def apply_style(job: LoadJob, manifest: Manifest, stock: Records, setting: Record) -> None:
    dice, lines = random.Random(job.seed), manifest.lines
    appeal = stock["value"].copy()
    if job.seed:
        spread = dice.choice((0.05, 0.15, 0.3))
        appeal *= np.exp(spread * _NOISE[dice.randrange(MAX_LINES) :][: len(lines)])
    appeal[lines["group"] != NO_GROUP] *= _GROUP_APPEAL
    appeal[(lines["highest_base"] < NO_LIMIT) | (lines["door_distance"] < NO_LIMIT)] *= _ZONE_APPEAL
    stock["appeal"] = appeal
    setting["group_share"] = dice.uniform(0.6, 0.95) if job.seed else 0.8
    setting["pull"] = 1.0
    setting["from_near"] = setting["from_far"] = True
    zoned = (lines["highest_base"] < NO_LIMIT).any()
    setting["from_far"][Z] = not (
        setting["supported"] or setting["ruled"] or setting["arranging"] or zoned
    )
    if job.aim is Aim.ARRANGE or (setting["balanced"] and job.seed):
        _gather_in_one_corner(job.seed, lines[stock["boxes"] > 0], setting)
    if setting["sequenced"]:
        _load_in_sequence(job, dice, manifest, stock, setting)
    if job.seed and setting["boxes"] <= _FEW_BOXES and not setting["in_turns"]:
        setting["every_corner"] = dice.random() < 0.5
        setting["every_space"] = dice.random() < 0.25
        if dice.random() < 0.3:
            stock["earliest_x"] = 0
    if job.seed and job.aim is Aim.FILL and not setting["ruled"] and dice.random() < 0.25:
        _fill_gaps_last(lines, stock, setting)
    if setting["stacking"]:
        stock["cover"] = _cover(lines, stock, setting)


def extra_support(job: LoadJob) -> float:
    """A few large pieces often go in better on one another, even where they might float."""
    return 0.5 if job.seed % 2 and job.quantities.sum() <= _FEW_BOXES else 0.0


def _gather_in_one_corner(seed: int, on_hand: Records, setting: Record) -> None:
    """A load built from one end has no void in its middle, and can slide to balance."""
    if seed % 3 != 2:
        at_door = on_hand["door_distance"].min() < NO_LIMIT
        setting["from_near"][X], setting["from_far"][X] = not at_door, at_door
    setting["from_far"][Y] = seed % 3 != 0


def _fill_gaps_last(lines: Records, stock: Records, setting: Record) -> None:
    """Where a few pieces make most of a load's value, fillers would block their tightest layout."""
    on_hand = stock["boxes"] > 0
    prime = stock["value"] >= stock["value"][on_hand].max() / 2
    few = setting["inside"].prod(dtype=float) <= _FEW_BOXES * lines["volume"][on_hand & prime].min()
    if few and (on_hand & ~prime).any():
        stock["turn"], setting["in_turns"] = on_hand & ~prime, True


def _load_in_sequence(
    job: LoadJob, dice: random.Random, manifest: Manifest, stock: Records, setting: Record
) -> None:
    """Build from the nose. Many small boxes go best strictly in turn, and a few large ones not."""
    lines, boxes = manifest.lines, stock["boxes"]
    setting["from_near"][X], setting["from_far"][X] = True, False
    setting["pull"][X] = dice.choice((1.0, 2.0, 4.0, 8.0)) if job.seed else 4.0
    volumes, room = boxes * lines["volume"], setting["inside"].prod(dtype=float)
    share = _SMALL_SHARE * (dice.uniform(0, 1.5) if job.seed else 1.0)
    small = lines["volume"] < _SMALL_BOX * room * (boxes.sum() > _FEW_BOXES)
    if small.any():
        small &= _share_up_to(lines["volume"], volumes) < share
    many = (boxes @ ~small) * min(1.0, room / (volumes @ ~small)) > _MANY_BOXES
    if many != (job.seed != 0 and dice.random() < (0.1 if boxes.sum() <= _FEW_BOXES else 0.35)):
        turns, waits = manifest.turns, lines["lot"] + lines["stop"] == 0
    else:
        # Small boxes wait until the large are in, and then fill the gaps that their turn allows.
        turns, waits = np.zeros(len(lines), np.int64), small
        _lead_to_shares(dice if job.seed else None, manifest, stock, setting)
        stock["earliest_x"][waits] = 0
    if job.start is None and (turns.any() or waits[boxes > 0].any()):
        turns = np.where(waits, turns.max() + 1, turns)
        stock["turn"][boxes > 0] = np.unique(turns[boxes > 0], return_inverse=True)[1]
        setting["in_turns"] = stock["turn"].any()


def _lead_to_shares(
    dice: random.Random | None, manifest: Manifest, stock: Records, setting: Record
) -> None:
    """Lead each lot or stop to its own share of the length.

    A late box that fills a gap at the nose would shut out all earlier ones in front of it.
    """
    fading, lead = (dice.uniform(2, 16), dice.uniform(0.1, 0.6)) if dice else (8.0, 0.25)
    lines, turn = manifest.lines, manifest.turns
    ordered = (lines["lot"] > 0) | (lines["stop"] > 0)
    volumes = np.bincount(turn, stock["boxes"] * lines["volume"] * ordered)
    whole = max(volumes.sum(), setting["inside"].prod(dtype=float))
    before = (volumes.cumsum() - volumes)[turn] / whole
    before[~ordered] = 0.0
    stock["appeal"] *= np.exp(-fading * np.where(ordered, before, 0.3))
    stock["earliest_x"] = np.maximum(0, before - lead) * setting["inside"][X]


def _cover(lines: Records, stock: Records, setting: Record) -> Records:
    volumes = stock["boxes"] * lines["volume"]
    cover = np.where(lines["max_load"] == 0, 0.0, 1.0)
    if setting["lighter_on_heavier"]:
        cover *= _share_up_to(lines["weight"], volumes)
    if (indexed := lines["stack_index"] > 0).any():
        weaker = _share_up_to(np.where(indexed, -lines["stack_index"], -np.inf), volumes)
        cover *= np.where(indexed, weaker, 1.0)
    return cover


def _share_up_to(keys: Records, volumes: Records) -> Records:
    """For each line, the share of the volume whose key is no higher than its own."""
    order = keys.argsort()
    totals = volumes[order].cumsum()
    return np.asarray(totals[keys[order].searchsorted(keys, "right") - 1] / totals[-1])
