"""How bad input is reported."""

from dataclasses import replace

from stowline.model.fault import Fault
from stowline.model.grouping import SCREEN_LINES, grouped

__all__ = ["Fault", "InputError"]


class InputError(ValueError):
    """Input that cannot be used, with every fault that was found in it."""

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def beneath(self, prefix: str) -> "InputError":
        """The same faults, with `prefix` before each place."""
        return InputError(*(replace(fault, place=prefix + fault.place) for fault in self.faults))

    def __str__(self) -> str:
        shown = grouped(self.faults) if len(self.faults) > SCREEN_LINES else self.faults
        return "\n".join(map(str, shown))
