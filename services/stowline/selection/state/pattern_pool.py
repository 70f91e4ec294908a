"""Every distinct pattern that the search has seen."""

from collections.abc import Sequence

import numpy as np

from stowline.geometry.instance import Instance
from stowline.protocols.messages import Floats, Ints
from stowline.selection.problem.solution import PatternUse, transfer_offers, transferred


class PatternPool:
    """Two patterns count as one where they have the same offer and the same boxes."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.clear()

    def clear(self) -> None:
        self._uses: list[PatternUse] = []
        self._seen: set[tuple[int, bytes]] = set()
        # A row for each of the first patterns, made when one is first looked up.
        self._aboard = np.zeros((0, len(self._instance.lines)), np.int64)
        self._offers = np.zeros((0, len(self._instance.spaces)), np.bool_)

    def __len__(self) -> int:
        return len(self._uses)

    def since(self, first: int) -> Sequence[PatternUse]:
        """The patterns in the order in which they came, from this number on."""
        return self._uses[first:]

    def add(self, use: PatternUse) -> None:
        if (key := (use.offer, use.aboard.tobytes())) not in self._seen:
            self._seen.add(key)
            self._uses.append(use._replace(copies=1))

    def best_for(self, offer: int, boxes: Ints, values: Floats) -> PatternUse | None:
        """The most valuable pattern that suits the offer, and has none but these boxes."""
        if new := self.since(len(self._aboard)):
            offers = (transfer_offers(self._instance, use) for use in new)
            self._aboard = np.vstack([self._aboard, *(use.aboard for use in new)])
            self._offers = np.vstack([self._offers, *offers])
        usable = np.flatnonzero(self._offers[:, offer] & (self._aboard <= boxes).all(axis=1))
        if not len(usable):
            return None
        return transferred(self._uses[usable[(self._aboard[usable] @ values).argmax()]], offer)
