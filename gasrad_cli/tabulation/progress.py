"""How a long calculation says that it is getting on."""

from __future__ import annotations


class Progress:
    """This one tells nobody."""

    def advance(self, share: float = 1) -> None:
        """This share of the present piece of work is done."""

    def pulse(self) -> None:
        """Work goes on."""
