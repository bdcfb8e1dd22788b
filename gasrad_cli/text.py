"""Users' text: fit for a message, and matched in any spelling."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable


def printable(text: str) -> str:
    """The text without the codes that would steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def shown(text: object) -> str:
    """A user's text, cut short and fit for one line of a message."""
    line = printable(str(text)[:61])
    return line if len(line) <= 60 else f"{line[:57]}..."


def folded(word: str) -> str:
    """One spelling for CO₂ and co2, grey and gray, heat-flux and Heat Flux."""
    word = unicodedata.normalize("NFKC", word).strip().lower()
    return word.replace("grey", "gray").replace("-", "_").replace(" ", "_")


def canonical(word: str, known: Iterable[str]) -> str | None:
    """The known word that this is a spelling of."""
    if word in known:
        return word
    wanted = folded(word)
    matches = [name for name in known if folded(name) == wanted]
    return matches[0] if len(matches) == 1 else None
