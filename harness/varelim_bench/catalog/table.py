"""Checked access to a TOML table, with errors that name the file and the key."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import UsageError, unknown_name


@dataclass(frozen=True)
class Table:
    file: Path
    prefix: str
    entries: dict[str, Any]

    def __iter__(self) -> Iterator[str]:
        return iter(self.entries)

    def error(self, key: str, problem: str) -> UsageError:
        return UsageError(f"{self.file}: {self.prefix}{key}: {problem}")

    def allow_only(self, valid: Collection[str], what: str = "key") -> None:
        for key in self:
            if key not in valid:
                raise self.error(key, str(unknown_name(what, key, valid)))

    def _value(self, key: str, wanted: str, *types: type) -> Any:
        if key not in self.entries:
            raise self.error(key, f"missing; it must be {wanted}")
        # Not isinstance: true would pass for an integer.
        if type(self.entries[key]) not in types:
            raise self.error(key, f"must be {wanted}, not {self.entries[key]!r}")
        return self.entries[key]

    def table(self, key: str) -> "Table":
        """The table under `key`, or an empty one."""
        entries = self._value(key, "a table", dict) if key in self.entries else {}
        return Table(self.file, f"{self.prefix}{key}.", entries)

    def text(self, key: str) -> str:
        return str(self._value(key, "a string", str))

    def choice(self, key: str, valid: Collection[str]) -> str:
        value = self.text(key)
        if value not in valid:
            raise self.error(key, str(unknown_name("value", value, valid)))
        return value

    def integer(self, key: str, least: int) -> int:
        value: int = self._value(key, "an integer", int)
        if value < least:
            raise self.error(key, f"must be at least {least}, not {value}")
        return value

    def seconds(self, key: str) -> float:
        value = float(self._value(key, "a number of seconds", int, float))
        if not 0 < value < math.inf:
            raise self.error(key, f"must be a positive number of seconds, not {value:g}")
        return value

    def list_of(self, key: str, wanted: str, element: type) -> list[Any]:
        items: list[Any] = self._value(key, f"a list of {wanted}", list)
        if not items or any(type(item) is not element for item in items):
            raise self.error(key, f"must be a list of one or more {wanted}")
        return items
