"""How a long calculation says that it is getting on."""

from __future__ import annotations


class Progress:
    """This one tells nobody."""

    def advance(self, share: float = 1) -> None:
        """This share of the present piece of work is done."""

    def pulse(self) -> None:
        """Work goes on."""

    def finish(self) -> None:
        """What is shown of it makes way for the results."""


class Pulse(Progress):
    """For a part of the work, which shows only that it goes on."""

    def __init__(self, whole: Progress) -> None:
        self.whole = whole

    def pulse(self) -> None:
        self.whole.pulse()
