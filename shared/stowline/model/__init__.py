"""Bookings and plans as typed objects."""

from stowline.model.booking import (
    Booking,
    CargoLine,
    Charge,
    Chassis,
    ExchangeRate,
    Offer,
    RatedBooking,
    Rules,
    Search,
    Separation,
)
from stowline.model.errors import Fault, InputError
from stowline.model.grouping import grouped
from stowline.model.plan import (
    Alternative,
    Container,
    Gap,
    OfferCount,
    OperatorStats,
    Placement,
    Plan,
    Point,
    Room,
    Stability,
    Stats,
    Unloaded,
)

__all__ = [
    "Alternative",
    "Booking",
    "CargoLine",
    "Charge",
    "Chassis",
    "Container",
    "ExchangeRate",
    "Fault",
    "Gap",
    "InputError",
    "Offer",
    "OfferCount",
    "OperatorStats",
    "Placement",
    "Plan",
    "Point",
    "RatedBooking",
    "Room",
    "Rules",
    "Search",
    "Separation",
    "Stability",
    "Stats",
    "Unloaded",
    "grouped",
]
