"""Tells a misspelling from another word.

A hint that names another substance or quantity does harm.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

# Words that are one slip away from a known one, but mean something of their own.
_OWN_WORD = r"weight|flow|root|mass|load|loss|ratio|fuel|flue|\w*(?:ane|ene|yne|anol)"
_OTHER_NAMES = {"water": "h2o", "steam": "h2o"}
_SHORT_FORMS = {
    "temp": "temperature",
    "press": "pressure",
    "dia": "diameter",
    "comp": "composition",
}
_UNITS = {"k", "c", "f", "m", "mm", "m2", "pa", "bar", "w", "kw", "mw"}


def misspelt(typed: str, known: Sequence[str]) -> str | None:
    """The one known name that differs from the typed one by no more than slips of the keyboard."""
    words = _words(typed)
    readings = [words, words[:-1]] if words[-1] in _UNITS else [words]
    slips = {name: min(_slips(reading, _words(name)) for reading in readings) for name in known}
    nearest = [name for name in known if slips[name] == min(slips.values()) < float("inf")]
    return nearest[0] if len(nearest) == 1 else None


def _words(text: str) -> list[str]:
    words = re.split(r"[-_. ]+", text[:100].strip().lower())
    return [_OTHER_NAMES.get(word) or _SHORT_FORMS.get(word, word) for word in words]


def _slips(typed: list[str], known: list[str]) -> float:
    # H20 and C02 have a zero for the letter.
    if "".join(known) in ("".join(typed), "".join(typed).replace("0", "o")):
        return 0
    if len(typed) != len(known):
        return float("inf")
    return sum(_word_slips(one, other) for one, other in zip(typed, known, strict=True))


def _word_slips(typed: str, known: str) -> float:
    if typed == known:
        return 0
    # A short word, a formula or a numbered name is too easily another one.
    if len(known) < 4 or re.search(r"\d", typed + known) or re.fullmatch(_OWN_WORD, typed):
        return float("inf")
    distance = _distance(typed, known)
    return distance if distance <= 1 + (len(known) >= 8) else float("inf")


def _distance(one: str, other: str) -> int:
    """The letters to add, drop, change or swap (Damerau and Levenshtein)."""
    table = [[i + j for j in range(len(other) + 1)] for i in range(len(one) + 1)]
    for i, letter in enumerate(one, 1):
        for j, wanted in enumerate(other, 1):
            table[i][j] = min(
                table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (letter != wanted)
            )
            if i > 1 and j > 1 and (letter, one[i - 2]) == (other[j - 2], wanted):
                table[i][j] = min(table[i][j], table[i - 2][j - 2] + 1)
    return table[-1][-1]
