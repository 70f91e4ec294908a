"""A rate sheet as it was read. rates.proto describes each field."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from functools import lru_cache

from stowline.model.errors import Fault

PER_CONTAINER = "container"
PER_TEU = "teu"
PER_BILL = "bill"
PERCENT_OF_FREIGHT = "percent"
BASES = (PER_CONTAINER, PER_TEU, PER_BILL, PERCENT_OF_FREIGHT)

_WEIGHT_IN_NAME = re.compile(r"\b(over|from|above)\b|[\d.,]+\s*(kgs?|mt|tons?|tonnes?|t)?\b")
_PUNCTUATION = re.compile(r"[\W_]+")


@lru_cache(maxsize=16384)
def name_key(name: str) -> str:
    """What two spellings of one port, carrier or charge have in common."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKD", name).casefold())


@dataclass(frozen=True, kw_only=True)
class RateScope:
    """The shipments that a rate or a caveat is about. What is blank matches any."""

    carrier: str = ""
    origin: str = ""
    destination: str = ""
    valid_from: date | None = None
    valid_to: date | None = None
    every_year: bool = False
    equipment: str = ""
    offer: str = ""
    over_gross_kg: float | None = None
    dangerous_goods_only: bool = False
    worksheet: str = ""

    def valid_on(self, day: date) -> bool:
        first, last = self.valid_from or date.min, self.valid_to or date.max
        if not self.every_year:
            return first <= day <= last
        start, end, asked = ((each.month, each.day) for each in (first, last, day))
        return start <= asked <= end if start <= end else not end < asked < start

    @property
    def period(self) -> str:
        first, last = self.valid_from, self.valid_to
        if self.every_year and first and last:
            return f"{first.day} {first:%b} to {last.day} {last:%b}"
        return f"{first or 'any day'} to {last or 'any day'}"


@dataclass(frozen=True, kw_only=True)
class RateCaveat(RateScope):
    """What a reader skipped, assumed or could not read. With a remedy, it is a fault."""

    place: str
    cause: str
    remedy: str = ""
    only_adds: bool = False

    @property
    def fault(self) -> Fault:
        return Fault(self.place, self.cause, self.remedy)


@dataclass(frozen=True, kw_only=True)
class RateRow(RateScope):
    row: int = 0
    charge: str
    freight: bool = False
    basis: str = PER_CONTAINER
    amount: Decimal
    currency: str = ""
    available: int | None = None
    length_cm: float | None = None
    width_cm: float | None = None
    height_cm: float | None = None
    max_payload_kg: float | None = None
    tare_kg: float | None = None
    door_width_cm: float | None = None
    door_height_cm: float | None = None
    is_confined: bool = False
    includes: tuple[str, ...] = ()
    imdg_classes: tuple[str, ...] = ()
    max_floor_load_kg_m: float | None = None

    @property
    def build(self) -> tuple[float | None, ...]:
        """What the row says of the container itself."""
        sides = (self.length_cm, self.width_cm, self.height_cm)
        door = (self.door_width_cm, self.door_height_cm)
        return *sides, self.max_payload_kg, self.tare_kg, *door, self.max_floor_load_kg_m

    @property
    def charge_key(self) -> str:
        """The charge, whatever its spelling or step. All freight has the blank key."""
        if self.freight:
            return ""
        name = self.charge.casefold()
        if self.over_gross_kg is not None:
            name = _WEIGHT_IN_NAME.sub("", name)
        if self.dangerous_goods_only:
            # Charges for different classes are alternatives, and must not add up.
            name = re.sub(r"\d", "", name)
        if self.imdg_classes:
            # It then stands in for the general charge of its name.
            name = re.sub(r"\b(class(es)?|and|to)\b", "", name)
        return f"{name_key(name)}/{self.dangerous_goods_only}/{self.over_gross_kg is None}"

    def agrees_with(self, other: "RateRow") -> bool:
        if self.available != other.available or self.amount != other.amount:
            return False
        return not self.amount or (self.basis, self.currency) == (other.basis, other.currency)


@dataclass(frozen=True, kw_only=True)
class RateSheet:
    name: str
    version: str = ""
    rows: tuple[RateRow, ...] = ()
    caveats: tuple[RateCaveat, ...] = ()


def version_of(rows: Iterable[RateRow]) -> str:
    """A digest of what the rows say, whatever their order, place or trailing zeros."""
    return hashlib.sha256("\n".join(sorted(map(_content, rows))).encode()).hexdigest()[:12]


def _content(row: RateRow) -> str:
    # Defaults are left out, so that a new field does not change the version of old rates.
    stated = (
        (field.name, f"{value.normalize():f}" if isinstance(value, Decimal) else str(value))
        for field in fields(row)
        if field.name != "row" and (value := getattr(row, field.name)) != field.default
    )
    return repr(sorted(stated))
