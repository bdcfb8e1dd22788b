"""YAML text to a tree of strings with line numbers.

Nothing is converted or constructed here. So `NO` stays a species, `010` and `1e-7` reach the number
reader as typed, and no tag can build an object.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from gasrad_cli.errors import InputError
from gasrad_cli.formats.encoding import LEGACY_ERRORS, detect_encoding

LARGEST_FILE = 2_000_000
MOST_NODES = 200_000
DEEPEST_NESTING = 20
_NULLS = ("", "~", "null", "Null", "NULL")
_HARMLESS_TAGS = (
    None,
    "!",
    *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq")),
)
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


class Node(NamedTuple):
    """A scalar's text, a list, a mapping as (key, value) pairs in order, or None.

    `size` counts aliases in full.
    """

    value: str | list[Node] | tuple[tuple[Node, Node], ...] | None
    line: int
    size: int = 1


def read_document(path: Path, encoding: str | None = None) -> Node:
    try:
        with path.open("rb") as stream:
            data = stream.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        cure = (
            "run a folder with `gasrad batch`"
            if isinstance(error, IsADirectoryError)
            else "check the path"
        )
        raise InputError(
            f"{path}: cannot read the case file ({getattr(error, 'strerror', error)}); {cure}"
        ) from error
    if len(data) > LARGEST_FILE:
        raise InputError(
            f"{path}: the file is larger than {LARGEST_FILE // 10**6} MB; put long tables in a "
            "CSV file"
        )
    return parse_document(data.decode(detect_encoding(data, encoding), LEGACY_ERRORS), str(path))


def parse_document(text: str, source: str) -> Node:
    """Where tabs and spaces both indent, the file is read if every usual tab width that works gives
    one meaning.
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ").rstrip("\x1a")
    tabbed, spaced = (
        re.search(rf"^{first}[^\s#]", text, re.MULTILINE) for first in (r" *\t[ \t]*", " +")
    )
    if not (tabbed and spaced):
        return _parse(_without_tabs(text, 2), source)
    readings: list[Node] = []
    for width in (2, 4, 8):
        with suppress(InputError):
            readings.append(_parse(_without_tabs(text, width), source))
    if not readings or any(reading != readings[0] for reading in readings):
        line = text.count("\n", 0, tabbed.start()) + 1
        raise InputError(
            f"{source}:{line}: this line is indented with a tab and others with spaces; use one "
            "of the two"
        )
    return readings[0]


def _without_tabs(text: str, width: int) -> str:
    if "\t" not in text:
        return text
    return re.sub(
        r"^[ \t]+", lambda indent: indent[0].expandtabs(width), text, flags=re.MULTILINE
    ).replace("\t", " ")


def _parse(text: str, source: str) -> Node:
    try:
        return _Composer(yaml.parse(text, _LOADER), source).document()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        begun = error.context_mark.line + 1 if error.context_mark else line
        where = f" (in what begins on line {begun})" if begun != line else ""
        raise InputError(
            f"{source}:{line}: not valid YAML: {error.problem}{where}; check the indentation, "
            "colons and brackets, and quote text that starts with a sign"
        ) from error
    except (yaml.YAMLError, UnicodeError) as error:
        raise InputError(
            f"{source}: not a text file: it holds control characters; save the case as UTF-8"
        ) from error
    except (ValueError, OverflowError) as error:
        # Without libyaml, an escape beyond Unicode is not reported as YAML's own error.
        raise InputError(
            f"{source}: not valid YAML: an escape names no character; check the backslashes"
        ) from error


class _Composer:
    def __init__(self, events: Iterator[Any], source: str) -> None:
        self.events, self.source = events, source
        self.anchors: dict[str, Node] = {}
        self.count = 0
        self.ahead = next(events)

    def document(self) -> Node:
        self._next()
        if isinstance(self._next(), yaml.StreamEndEvent):
            return Node(None, 1)
        root = self._node(0)
        self._next()
        if not isinstance(self.ahead, yaml.StreamEndEvent):
            raise self._fault(
                self.ahead, "a second YAML document starts here; keep one case in a file"
            )
        return root

    def _next(self) -> Any:
        event, self.ahead = self.ahead, next(self.events, None)
        return event

    def _fault(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.source}:{event.start_mark.line + 1}: {message}")

    def _node(self, depth: int, within: str = "") -> Node:
        event, before = self._next(), self.count
        line = event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._fault(
                    event, f"*{event.anchor} names no finished anchor above it; define it first"
                )
            self._count(event, self.anchors[event.anchor].size)
            return self.anchors[event.anchor]
        self._count(event, 1)
        if event.tag not in _HARMLESS_TAGS:
            raise self._fault(
                event, f"the YAML tag {event.tag} is not allowed; write a plain value"
            )
        if depth > DEEPEST_NESTING:
            raise self._fault(
                event, f"nesting is deeper than {DEEPEST_NESTING} levels; check the brackets"
            )
        if isinstance(event, yaml.ScalarEvent):
            node = Node(self._scalar(event, within), line)
        elif isinstance(event, yaml.SequenceStartEvent):
            items = []
            while not isinstance(self.ahead, yaml.SequenceEndEvent):
                items.append(self._node(depth + 1, "list"))
            self._next()
            node = Node(items, line, self.count - before)
        else:
            node = Node(self._pairs(depth), line, self.count - before)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _count(self, event: Any, nodes: int) -> None:
        self.count += nodes
        if self.count > MOST_NODES:
            raise self._fault(
                event,
                f"the file has more than {MOST_NODES} values, aliases expanded; make it smaller",
            )

    def _pairs(self, depth: int) -> tuple[tuple[Node, Node], ...]:
        own: list[tuple[Node, Node]] = []
        merged: dict[str, tuple[Node, Node]] = {}
        while not isinstance(self.ahead, yaml.MappingEndEvent):
            start = self.ahead
            key, value = self._node(depth + 1, "key"), self._node(depth + 1, "value")
            if not isinstance(key.value, str):
                raise self._fault(start, "a key must be plain text; put it in quotes")
            if key.value != "<<":
                own.append((key, value))
                continue
            for mapping in reversed(value.value) if isinstance(value.value, list) else [value]:
                if not isinstance(mapping.value, tuple):
                    raise self._fault(start, "<< merges only mappings; name the anchor of one")
                merged |= {str(pair[0].value).lower(): pair for pair in mapping.value}
        self._next()
        overridden = {str(key.value).lower() for key, _ in own}
        return (*(pair for name, pair in merged.items() if name not in overridden), *own)

    def _scalar(self, event: Any, within: str) -> str | None:
        """Inside brackets YAML splits 0,1 in two.

        In a mapping it is joined again; in a list it is ambiguous.
        """
        text = str(event.value)
        while within in ("list", "value") and self._split_at_comma(event, within):
            rest = self._next()
            joined = f"{text},{rest.value}"
            if within == "list":
                raise self._fault(
                    event,
                    f"{joined} in a list is ambiguous; write a decimal point, or a space after "
                    "the comma",
                )
            if not (isinstance(self.ahead, yaml.ScalarEvent) and self.ahead.value == ""):
                raise self._fault(
                    event,
                    f"{joined} is ambiguous; write a decimal point, or a space after the comma",
                )
            self._next()
            text, event = joined, rest
        return None if not event.style and text in _NULLS and within != "key" else text

    def _split_at_comma(self, event: Any, within: str) -> bool:
        ahead = self.ahead
        if (
            not isinstance(ahead, yaml.ScalarEvent)
            or event.style
            or ahead.style
            or not ahead.value[:1].isdigit()
        ):
            return False
        end, start = event.end_mark, ahead.start_mark
        if start is None or (start.line, start.column) != (end.line, end.column + 1):
            return False
        # [900,950] and [0.1,0.2] are plainly two numbers each.
        two_numbers = re.match(
            r"\d{3,},[1-9]\d{2}|[-+]?\d*\.\d+,\d*\.|[-+]?0\.", f"{event.value},{ahead.value}"
        )
        return bool(re.fullmatch(r"[-+]?[\d .]*\d", event.value)) and not (
            two_numbers and within == "list"
        )
