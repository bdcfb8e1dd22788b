"""Records of results, in which each field declares its column.

On an instance a field is its values. On the class it is the column's name, so that mypy checks the
names in views and charts too. A field that is None gives no column.

>>> from gasrad_cli.units.quantities import POWER
>>> class Burner(Record):
...     rate: Field[Array] = column("rate_W", POWER, "rate", "As fired")
...     pilot: Field[Array | None] = column("pilot_W", POWER, "pilot", "If any", default=None)
>>> Burner.rate
'rate_W'
>>> as_columns([Burner(rate=np.array([2e6]))])
{'rate_W': array([2000000.])}
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, dataclass_transform, overload

import numpy as np

from gasrad_cli.arrays import Array, T
from gasrad_cli.reports.report import Column, blank, declare
from gasrad_cli.units.quantities import NUMBER, Quantity

# The values of a column that is there, with every cell empty.
EMPTY: Array = np.array(np.nan)
_REQUIRED: Any = object()


class Name(str):
    """A column's name in files, which also knows the column."""

    column: Column


class Field(Generic[T]):
    """A field of a record, with its column."""

    def __init__(self, column: Column, default: Any) -> None:
        self.name = Name(column.name)
        self.name.column = column
        self.default = default

    @overload
    def __get__(self, record: None, owner: type) -> Name: ...
    @overload
    def __get__(self, record: Record, owner: type) -> T: ...
    def __get__(self, record: Record | None, owner: type) -> Name | T:
        # Only the class gets here: an instance finds its values in its own dictionary first.
        return self.name

    if TYPE_CHECKING:
        # From this mypy takes the type of the record's argument.
        def __set__(self, record: Record, values: T) -> None: ...

    def columns(self) -> list[Column]:
        """The columns that the manual lists for it."""
        return [self.name.column]

    def filled(self, values: Any) -> list[tuple[Column, Any]]:
        """The columns that these values fill."""
        return [(self.name.column, values)]


class _Family(Field[T]):
    def __init__(self, pattern: Column, listed: Iterable[object]) -> None:
        super().__init__(pattern, None)
        self.listed = tuple(listed)

    def _member(self, key: object) -> Column:
        pattern = self.name.column
        return pattern._replace(name=pattern.name.format(key), label=pattern.label.format(key))

    def columns(self) -> list[Column]:
        return [self._member(key) for key in self.listed]

    def filled(self, values: Any) -> list[tuple[Column, Any]]:
        return [(self._member(key), values[key]) for key in values]


def column(
    name: str, quantity: Quantity, label: str, meaning: str, *, default: Any = _REQUIRED
) -> Field[Any]:
    """A field with a column: `label` is for the terminal and plots, `meaning` for the manual."""
    return Field(Column(name, quantity, label, meaning), default)


def same_as(name: Name, *, default: Any = _REQUIRED) -> Field[Any]:
    """A field with the column of another record's field."""
    return Field(name.column, default)


def mark(name: str, *, default: Any = _REQUIRED) -> Field[Any]:
    """A field that is true in some rows, by which a view picks them."""
    return Field(Column(name, NUMBER, name, ""), default)


def family(
    name: str, quantity: Quantity, label: str, meaning: str, *, listed: Iterable[object]
) -> Field[Any]:
    """A field that is a dict, or by default None, and gives a column for each key.

    The key takes the place of `{}` in the name and the label. The manual shows the `listed` keys.
    """
    return _Family(Column(name, quantity, label, meaning), listed)


# Not a dataclass, which compiles code for each class as its module loads.
@dataclass_transform(
    kw_only_default=True, frozen_default=True, field_specifiers=(column, same_as, mark)
)
class Record:
    """A group of columns, in the order of its fields."""

    _fields: ClassVar[dict[str, Field[Any]]]

    def __init_subclass__(cls) -> None:
        cls._fields = {name: item for name, item in vars(cls).items() if isinstance(item, Field)}

    def __init__(self, **values: Any) -> None:
        attributes = vars(self)
        for name, field in self._fields.items():
            value = values.pop(name, field.default)
            if value is _REQUIRED:
                raise TypeError(f"{type(self).__name__} needs its field {name}")
            attributes[name] = value
        if values:
            raise TypeError(f"{type(self).__name__} has no field {', '.join(values)}")

    @classmethod
    def names(cls) -> tuple[str, ...]:
        """The names of its columns."""
        return tuple(declared(cls))

    @classmethod
    def merged(cls, records: Sequence[Self], merge: Callable[[list[Array]], Array]) -> Self:
        """One record from several with the same columns, each column by `merge`."""
        values = {}
        for name in cls._fields:
            values[name] = _merged([getattr(record, name) for record in records], merge)
        return cls(**values)

    def mapped(self, change: Callable[[Array], Array]) -> Self:
        """The record with each column changed."""
        return self.merged([self], lambda pieces: change(pieces[0]))

    def filled(self) -> list[tuple[Column, Any]]:
        """Each column that it has, with its values."""
        columns = []
        for name, field in self._fields.items():
            values = getattr(self, name)
            if values is not None:
                columns += field.filled(values)
        return columns


def _merged(pieces: list[Any], merge: Callable[[list[Array]], Array]) -> Any:
    if pieces[0] is None:
        return None
    if isinstance(pieces[0], Mapping):
        return {key: merge([piece[key] for piece in pieces]) for key in pieces[0]}
    return merge(pieces)


def declared(*kinds: type[Record]) -> dict[str, Column]:
    """Every column that records of these kinds may have, by name."""
    fields = [field for kind in kinds for field in kind._fields.values()]
    return declare(*(column for field in fields for column in field.columns()))


def filled(records: Iterable[Record | None]) -> list[tuple[Column, Any]]:
    """Each column of these records, with its values. A record that is None has none."""
    return [pair for record in records if record is not None for pair in record.filled()]


def as_columns(records: Iterable[Record | None]) -> dict[str, Any]:
    """The records' values by column. A column given twice has its first place and last values."""
    return {column.name: values for column, values in filled(records)}


def side_by_side(points: Sequence[Sequence[Record]]) -> tuple[list[Record], Array]:
    """Each point's records of [row] as records of [row, point], and the rows that each point has.

    The first column tells how many rows a point has.
    """
    counts = [len(records[0].filled()[0][1]) for records in points]
    padded = partial(_padded, counts=counts)
    records = [type(alike[0]).merged(alike, padded) for alike in zip(*points, strict=True)]
    return records, np.arange(max(counts))[:, None] < counts


def _padded(pieces: list[Array], counts: list[int]) -> Array:
    values = blank(pieces[0], (max(counts), len(counts)))
    for point, count in enumerate(counts):
        values[:count, point] = pieces[point]
    return values
