"""Finds the sheets' spellings of a booking's port."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache

from stowline.model.ports import Likeness, Port, likeness, ports_in
from stowline.model.rates import name_key
from stowline.rates.port_codes import PortCodes


class PortIndex:
    """The spellings that rates have for their origins, or for their destinations."""

    def __init__(self, spellings: Iterable[str], codes: PortCodes) -> None:
        self._spellings = set(spellings) - {""}
        self._codes = codes
        self.find = lru_cache(maxsize=4096)(self._find)

    def _find(self, name: str) -> Mapping[str, Likeness]:
        """The spellings that may mean this port. The blank one means any port."""
        found = {"": Likeness.SAME}
        key = name_key(name)
        # Where the sheets have one spelling and it is the booking's, no port is looked up.
        if all(name_key(spelling) == key for spelling in self._spellings):
            return found | dict.fromkeys(self._spellings, Likeness.SAME)
        wanted = self.meant_by(name)
        for spelling in {s for clue in (key, "", *_clues(wanted)) for s in self._by_clue[clue]}:
            if like := Likeness.SAME if name_key(spelling) == key else likeness(wanted, spelling):
                found[spelling] = like
        return dict.fromkeys(self.synonyms(name), Likeness.SAME) | found

    def synonyms(self, name: str) -> set[str]:
        """The spellings that the sheets' own codes join to this one, short of its terminals."""
        return {
            spelling
            for spelling in self._by_key.get(self._codes.key(name), ())
            if not any(port.part for port in ports_in(spelling))
        }

    def meant_by(self, name: str) -> Sequence[Port]:
        """The port as the booking gives it, and as a sheet does that joins its name and code."""
        named = ports_in(name)
        # After a comma, a name that is not listed is more likely a province than a second port.
        wanted = [port for port in named if port.is_listed] or list(named[:1])
        if len(wanted) != 1 or wanted[0].is_listed:
            return wanted
        spellings = {spelling for clue in _clues(wanted) for spelling in self._by_clue[clue]}
        joined = {
            port
            for spelling in spellings
            for port in ports_in(spelling)
            if port.codes and port.name.upper() not in port.codes
            if wanted[0].likeness(port) == Likeness.SAME
        }
        return [*wanted, *joined] if len({port.codes for port in joined}) == 1 else wanted

    @cached_property
    def _by_key(self) -> Mapping[str, list[str]]:
        index: defaultdict[str, list[str]] = defaultdict(list)
        for spelling in self._spellings:
            index[self._codes.key(spelling)].append(spelling)
        return index

    @cached_property
    def _by_clue(self) -> defaultdict[str, set[str]]:
        """Countries have the blank clue, since any port may lie in one."""
        index: defaultdict[str, set[str]] = defaultdict(set)
        for spelling in self._spellings:
            for clue in (name_key(spelling), *_clues(ports_in(spelling))):
                index[clue].add(spelling)
        return index


def _clues(ports: Iterable[Port]) -> set[str]:
    """Two ports that are at all alike share one of these."""
    return {
        clue.lower()
        for port in ports
        for clue in (port.name, *port.codes, *(code[2:] for code in port.codes))
    }
