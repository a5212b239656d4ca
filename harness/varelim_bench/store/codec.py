"""Records to and from JSON, checked against the dataclasses' own annotations."""

import dataclasses
import sys
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Literal, TypeVar, cast, get_args, get_origin, get_type_hints

Record = TypeVar("Record")
_Decoder = Callable[[Any, str], Any]

_SCALARS = {str: "text", int: "an integer", float: "a number", bool: "true or false"}


class Malformed(ValueError):
    """The JSON is not a record. The message names the key at fault."""


def encode(record: Any) -> Any:
    """JSON data for a record, less the empty fields that `decode` fills in again."""
    if not dataclasses.is_dataclass(record):
        return [encode(item) for item in record] if isinstance(record, tuple) else record
    values = ((field, getattr(record, field.name)) for field in dataclasses.fields(record))
    return {field.name: encode(value) for field, value in values
            if _required(field) or value not in (None, "", (), {})}


def decode(kind: type[Record], data: object) -> Record:
    """Unknown keys are ignored, so that a later release can add some within one format."""
    return cast(Record, _decoder(cast(Any, kind))(data, "the line"))


def _required(field: "dataclasses.Field[Any]") -> bool:
    return field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING


def _expect(holds: bool, data: Any, key: str, expected: str) -> Any:
    if not holds:
        raise Malformed(f"{key} must be {expected}, not {data!r:.60}")
    return data


@cache
def _decoder(kind: Any) -> _Decoder:
    if dataclasses.is_dataclass(kind):
        return _record_decoder(kind)
    if kind in _SCALARS:
        return lambda data, key: _expect(_is_scalar(kind, data), data, key, _SCALARS[kind])
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Literal:
        choices = f"one of {', '.join(arguments)}"
        return lambda data, key: _expect(data in arguments, data, key, choices)
    inner = _decoder(arguments[1] if origin is dict else arguments[0])
    if origin is Annotated:
        least, most = arguments[1:]
        span = f"from {least:g} to {most:g}"
        return lambda data, key: _expect(least <= inner(data, key) <= most, data, key, span)
    if origin is tuple:
        return lambda data, key: tuple(
            inner(item, key) for item in _expect(isinstance(data, list), data, key, "a list"))
    if origin is dict:
        return lambda data, key: {
            name: inner(item, key) for name, item in _object(data, key).items()}
    return lambda data, key: None if data is None else inner(data, key)  # X | None


def _is_scalar(kind: type, data: Any) -> bool:
    if kind is float:
        return type(data) in (int, float) and abs(data) <= sys.float_info.max  # never so for NaN
    return type(data) is kind


def _object(data: Any, key: str) -> dict[str, Any]:
    return cast(dict[str, Any], _expect(isinstance(data, dict), data, key, "an object"))


def _record_decoder(kind: Any) -> _Decoder:
    decoders = {name: _decoder(hint)
                for name, hint in get_type_hints(kind, include_extras=True).items()}
    required = [field.name for field in dataclasses.fields(kind) if _required(field)]

    def decode_record(data: Any, key: str) -> Any:
        given = _object(data, key)
        for name in required:
            if name not in given:
                raise Malformed(f"{key} lacks the key {name!r}; valid: {', '.join(decoders)}")
        return kind(**{name: decoders[name](value, repr(name))
                       for name, value in given.items() if name in decoders})

    return decode_record
