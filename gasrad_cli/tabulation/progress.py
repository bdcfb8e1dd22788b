"""How a long calculation says that it is getting on."""

from __future__ import annotations


class Progress:
    """This one tells nobody."""

    def advance(self, share: float = 1) -> None:
        """This share of the present piece of work is done."""

    def pulse(self) -> None:
        """Work goes on."""


class Pulse(Progress):
    """For trials, which show that work goes on but bring its end no nearer."""

    def __init__(self, whole: Progress) -> None:
        self.whole = whole

    def advance(self, share: float = 1) -> None:
        self.whole.pulse()

    def pulse(self) -> None:
        self.whole.pulse()
