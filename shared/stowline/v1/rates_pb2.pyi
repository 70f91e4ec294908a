from stowline.v1 import booking_pb2 as _booking_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class RateRequest(_message.Message):
    __slots__ = ("booking",)
    BOOKING_FIELD_NUMBER: _ClassVar[int]
    booking: _booking_pb2.Booking
    def __init__(self, booking: _Optional[_Union[_booking_pb2.Booking, _Mapping]] = ...) -> None: ...

class RateResponse(_message.Message):
    __slots__ = ("rated",)
    RATED_FIELD_NUMBER: _ClassVar[int]
    rated: _booking_pb2.RatedBooking
    def __init__(self, rated: _Optional[_Union[_booking_pb2.RatedBooking, _Mapping]] = ...) -> None: ...

class RateSheet(_message.Message):
    __slots__ = ("name", "version", "rows", "caveats")
    NAME_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    ROWS_FIELD_NUMBER: _ClassVar[int]
    CAVEATS_FIELD_NUMBER: _ClassVar[int]
    name: str
    version: str
    rows: _containers.RepeatedCompositeFieldContainer[RateRow]
    caveats: _containers.RepeatedCompositeFieldContainer[RateCaveat]
    def __init__(self, name: _Optional[str] = ..., version: _Optional[str] = ..., rows: _Optional[_Iterable[_Union[RateRow, _Mapping]]] = ..., caveats: _Optional[_Iterable[_Union[RateCaveat, _Mapping]]] = ...) -> None: ...

class RateRow(_message.Message):
    __slots__ = ("row", "carrier", "origin", "destination", "valid_from", "valid_to", "equipment", "offer", "charge", "freight", "basis", "amount", "currency", "over_gross_kg", "dangerous_goods_only", "available", "length_cm", "width_cm", "height_cm", "max_payload_kg", "tare_kg", "door_width_cm", "door_height_cm", "every_year", "worksheet", "is_confined", "includes", "imdg_classes", "max_floor_load_kg_m")
    ROW_FIELD_NUMBER: _ClassVar[int]
    CARRIER_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    DESTINATION_FIELD_NUMBER: _ClassVar[int]
    VALID_FROM_FIELD_NUMBER: _ClassVar[int]
    VALID_TO_FIELD_NUMBER: _ClassVar[int]
    EQUIPMENT_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    CHARGE_FIELD_NUMBER: _ClassVar[int]
    FREIGHT_FIELD_NUMBER: _ClassVar[int]
    BASIS_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    OVER_GROSS_KG_FIELD_NUMBER: _ClassVar[int]
    DANGEROUS_GOODS_ONLY_FIELD_NUMBER: _ClassVar[int]
    AVAILABLE_FIELD_NUMBER: _ClassVar[int]
    LENGTH_CM_FIELD_NUMBER: _ClassVar[int]
    WIDTH_CM_FIELD_NUMBER: _ClassVar[int]
    HEIGHT_CM_FIELD_NUMBER: _ClassVar[int]
    MAX_PAYLOAD_KG_FIELD_NUMBER: _ClassVar[int]
    TARE_KG_FIELD_NUMBER: _ClassVar[int]
    DOOR_WIDTH_CM_FIELD_NUMBER: _ClassVar[int]
    DOOR_HEIGHT_CM_FIELD_NUMBER: _ClassVar[int]
    EVERY_YEAR_FIELD_NUMBER: _ClassVar[int]
    WORKSHEET_FIELD_NUMBER: _ClassVar[int]
    IS_CONFINED_FIELD_NUMBER: _ClassVar[int]
    INCLUDES_FIELD_NUMBER: _ClassVar[int]
    IMDG_CLASSES_FIELD_NUMBER: _ClassVar[int]
    MAX_FLOOR_LOAD_KG_M_FIELD_NUMBER: _ClassVar[int]
    row: int
    carrier: str
    origin: str
    destination: str
    valid_from: str
    valid_to: str
    equipment: str
    offer: str
    charge: str
    freight: bool
    basis: str
    amount: str
    currency: str
    over_gross_kg: float
    dangerous_goods_only: bool
    available: int
    length_cm: float
    width_cm: float
    height_cm: float
    max_payload_kg: float
    tare_kg: float
    door_width_cm: float
    door_height_cm: float
    every_year: bool
    worksheet: str
    is_confined: bool
    includes: _containers.RepeatedScalarFieldContainer[str]
    imdg_classes: _containers.RepeatedScalarFieldContainer[str]
    max_floor_load_kg_m: float
    def __init__(self, row: _Optional[int] = ..., carrier: _Optional[str] = ..., origin: _Optional[str] = ..., destination: _Optional[str] = ..., valid_from: _Optional[str] = ..., valid_to: _Optional[str] = ..., equipment: _Optional[str] = ..., offer: _Optional[str] = ..., charge: _Optional[str] = ..., freight: _Optional[bool] = ..., basis: _Optional[str] = ..., amount: _Optional[str] = ..., currency: _Optional[str] = ..., over_gross_kg: _Optional[float] = ..., dangerous_goods_only: _Optional[bool] = ..., available: _Optional[int] = ..., length_cm: _Optional[float] = ..., width_cm: _Optional[float] = ..., height_cm: _Optional[float] = ..., max_payload_kg: _Optional[float] = ..., tare_kg: _Optional[float] = ..., door_width_cm: _Optional[float] = ..., door_height_cm: _Optional[float] = ..., every_year: _Optional[bool] = ..., worksheet: _Optional[str] = ..., is_confined: _Optional[bool] = ..., includes: _Optional[_Iterable[str]] = ..., imdg_classes: _Optional[_Iterable[str]] = ..., max_floor_load_kg_m: _Optional[float] = ...) -> None: ...

class RateCaveat(_message.Message):
    __slots__ = ("place", "cause", "remedy", "only_adds", "carrier", "origin", "destination", "valid_from", "valid_to", "every_year", "equipment", "offer", "over_gross_kg", "dangerous_goods_only", "worksheet")
    PLACE_FIELD_NUMBER: _ClassVar[int]
    CAUSE_FIELD_NUMBER: _ClassVar[int]
    REMEDY_FIELD_NUMBER: _ClassVar[int]
    ONLY_ADDS_FIELD_NUMBER: _ClassVar[int]
    CARRIER_FIELD_NUMBER: _ClassVar[int]
    ORIGIN_FIELD_NUMBER: _ClassVar[int]
    DESTINATION_FIELD_NUMBER: _ClassVar[int]
    VALID_FROM_FIELD_NUMBER: _ClassVar[int]
    VALID_TO_FIELD_NUMBER: _ClassVar[int]
    EVERY_YEAR_FIELD_NUMBER: _ClassVar[int]
    EQUIPMENT_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    OVER_GROSS_KG_FIELD_NUMBER: _ClassVar[int]
    DANGEROUS_GOODS_ONLY_FIELD_NUMBER: _ClassVar[int]
    WORKSHEET_FIELD_NUMBER: _ClassVar[int]
    place: str
    cause: str
    remedy: str
    only_adds: bool
    carrier: str
    origin: str
    destination: str
    valid_from: str
    valid_to: str
    every_year: bool
    equipment: str
    offer: str
    over_gross_kg: float
    dangerous_goods_only: bool
    worksheet: str
    def __init__(self, place: _Optional[str] = ..., cause: _Optional[str] = ..., remedy: _Optional[str] = ..., only_adds: _Optional[bool] = ..., carrier: _Optional[str] = ..., origin: _Optional[str] = ..., destination: _Optional[str] = ..., valid_from: _Optional[str] = ..., valid_to: _Optional[str] = ..., every_year: _Optional[bool] = ..., equipment: _Optional[str] = ..., offer: _Optional[str] = ..., over_gross_kg: _Optional[float] = ..., dangerous_goods_only: _Optional[bool] = ..., worksheet: _Optional[str] = ...) -> None: ...
