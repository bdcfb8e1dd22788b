"""Some rows of a table, by column. Plain lines are cut up only as far as is asked."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat

import numpy as np

from gasrad_cli.arrays import Array


class Block:
    """`lines` are the rows' line numbers."""

    def __init__(self, lines: Sequence[int], columns: Sequence[Sequence[str]]) -> None:
        self.lines, self._columns = lines, dict(enumerate(columns))

    def column(self, place: int) -> Sequence[str]:
        return self._columns[place]

    def numbers(self, places: Sequence[int]) -> Array | None:
        """Those columns as [column, row], where that is quick because all their cells are plain
        numbers.
        """
        return None

    def without(self, rows: Sequence[int], width: int) -> Block:
        kept = sorted(set(range(len(self.lines))) - set(rows))
        columns = map(self.column, range(width))
        return Block(
            [self.lines[row] for row in kept], [[own[row] for row in kept] for own in columns]
        )


class PlainBlock(Block):
    """Every line is a whole row with no quotes, and its first cell is not empty."""

    def __init__(self, first_line: int, texts: list[str], separator: str, width: int) -> None:
        super().__init__(range(first_line, first_line + len(texts)), [])
        self.texts, self.separator, self.width = texts, separator, width
        self._columns[0] = [text.partition(separator)[0] for text in texts]

    @classmethod
    def of(cls, first_line: int, texts: list[str], separator: str, width: int) -> PlainBlock | None:
        if (
            width < 2
            or set(map(str.count, texts, repeat(separator))) != {width - 1}
            or '"' in "".join(texts)
        ):
            return None
        block = cls(first_line, texts, separator, width)
        return block if all(map(str.strip, block.column(0))) else None

    def column(self, place: int) -> Sequence[str]:
        if place not in self._columns:
            cells = self.separator.join(map(str.rstrip, self.texts, repeat("\r\n"))).split(
                self.separator
            )
            self._columns = {own: cells[own :: self.width] for own in range(self.width)}
        return self._columns[place]

    def numbers(self, places: Sequence[int]) -> Array | None:
        try:
            return np.loadtxt(
                self.texts, delimiter=self.separator, usecols=places, comments=None, ndmin=2
            ).T.copy()
        except ValueError:
            return None
