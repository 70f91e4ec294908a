from stowline.v1 import booking_pb2 as _booking_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Aim(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    AIM_UNSPECIFIED: _ClassVar[Aim]
    AIM_FILL: _ClassVar[Aim]
    AIM_ARRANGE: _ClassVar[Aim]
    AIM_MEASURE_ROOM: _ClassVar[Aim]
    AIM_FILL_FOR_CREW: _ClassVar[Aim]
    AIM_TOP_UP: _ClassVar[Aim]
AIM_UNSPECIFIED: Aim
AIM_FILL: Aim
AIM_ARRANGE: Aim
AIM_MEASURE_ROOM: Aim
AIM_FILL_FOR_CREW: Aim
AIM_TOP_UP: Aim

class Pattern(_message.Message):
    __slots__ = ("offer", "table", "room")
    OFFER_FIELD_NUMBER: _ClassVar[int]
    TABLE_FIELD_NUMBER: _ClassVar[int]
    ROOM_FIELD_NUMBER: _ClassVar[int]
    offer: int
    table: _containers.RepeatedScalarFieldContainer[int]
    room: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, offer: _Optional[int] = ..., table: _Optional[_Iterable[int]] = ..., room: _Optional[_Iterable[int]] = ...) -> None: ...

class LoadJob(_message.Message):
    __slots__ = ("aim", "offer", "quantities", "values", "effort", "seed", "ceiling", "start")
    AIM_FIELD_NUMBER: _ClassVar[int]
    OFFER_FIELD_NUMBER: _ClassVar[int]
    QUANTITIES_FIELD_NUMBER: _ClassVar[int]
    VALUES_FIELD_NUMBER: _ClassVar[int]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    SEED_FIELD_NUMBER: _ClassVar[int]
    CEILING_FIELD_NUMBER: _ClassVar[int]
    START_FIELD_NUMBER: _ClassVar[int]
    aim: Aim
    offer: int
    quantities: _containers.RepeatedScalarFieldContainer[int]
    values: _containers.RepeatedScalarFieldContainer[float]
    effort: float
    seed: int
    ceiling: int
    start: Pattern
    def __init__(self, aim: _Optional[_Union[Aim, str]] = ..., offer: _Optional[int] = ..., quantities: _Optional[_Iterable[int]] = ..., values: _Optional[_Iterable[float]] = ..., effort: _Optional[float] = ..., seed: _Optional[int] = ..., ceiling: _Optional[int] = ..., start: _Optional[_Union[Pattern, _Mapping]] = ...) -> None: ...

class LoadResult(_message.Message):
    __slots__ = ("pattern", "effort")
    PATTERN_FIELD_NUMBER: _ClassVar[int]
    EFFORT_FIELD_NUMBER: _ClassVar[int]
    pattern: Pattern
    effort: float
    def __init__(self, pattern: _Optional[_Union[Pattern, _Mapping]] = ..., effort: _Optional[float] = ...) -> None: ...

class LoadRequest(_message.Message):
    __slots__ = ("booking", "jobs")
    BOOKING_FIELD_NUMBER: _ClassVar[int]
    JOBS_FIELD_NUMBER: _ClassVar[int]
    booking: _booking_pb2.Booking
    jobs: _containers.RepeatedCompositeFieldContainer[LoadJob]
    def __init__(self, booking: _Optional[_Union[_booking_pb2.Booking, _Mapping]] = ..., jobs: _Optional[_Iterable[_Union[LoadJob, _Mapping]]] = ...) -> None: ...

class LoadEachRequest(_message.Message):
    __slots__ = ("request", "search_s")
    REQUEST_FIELD_NUMBER: _ClassVar[int]
    SEARCH_S_FIELD_NUMBER: _ClassVar[int]
    request: LoadRequest
    search_s: float
    def __init__(self, request: _Optional[_Union[LoadRequest, _Mapping]] = ..., search_s: _Optional[float] = ...) -> None: ...

class LoadResponse(_message.Message):
    __slots__ = ("results",)
    RESULTS_FIELD_NUMBER: _ClassVar[int]
    results: _containers.RepeatedCompositeFieldContainer[LoadResult]
    def __init__(self, results: _Optional[_Iterable[_Union[LoadResult, _Mapping]]] = ...) -> None: ...
