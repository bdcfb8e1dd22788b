"""The kinds of value that a case file holds. `schema` builds the file's format from them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from gasrad_cli.units.number import Number


class Choice(NamedTuple):
    about: str
    values: tuple[str, ...]


class Names(NamedTuple):
    """One name, several with commas, or a list."""

    about: str
    examples: tuple[str, ...] = ()


class Flag(NamedTuple):
    about: str


class Text(NamedTuple):
    about: str


class Section(NamedTuple):
    """A mapping with known keys. A single word in its place is the value of its `shorthand` key."""

    about: str
    keys: Mapping[str, Kind]
    shorthand: str = ""


class Named(NamedTuple):
    """A mapping whose keys the user names."""

    about: str
    item: Kind
    most: int


class Listed(NamedTuple):
    about: str
    item: Kind
    most: int


class OneOrMore(NamedTuple):
    """A number; or a list of up to `most`, one for each zone."""

    item: Number
    most: int = 0

    @property
    def about(self) -> str:
        return self.item.about


class Sweep(NamedTuple):
    about: str


Kind: TypeAlias = (
    "Number | Choice | Names | Flag | Text | Section | Named | Listed | OneOrMore | Sweep"
)
