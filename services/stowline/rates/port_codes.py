"""The codes that the sheets themselves give their ports, as in "Pudong (CNSHA)"."""

import re
from collections import defaultdict
from collections.abc import Iterable

from stowline.model.rates import name_key

_NAME_AND_CODE = re.compile(r"(?P<name>.+?) ?\((?P<code>[A-Z]{2} ?[A-Z2-9]{3})\)")


class PortCodes:
    def __init__(self, spellings: Iterable[str]) -> None:
        codes: defaultdict[str, set[str]] = defaultdict(set)
        for both in filter(None, map(_NAME_AND_CODE.fullmatch, spellings)):
            codes[name_key(both["name"])].add(name_key(both["code"]))
        # Two ports may have one name.
        self._by_name = {name: found.pop() for name, found in codes.items() if len(found) == 1}

    def key(self, spelling: str) -> str:
        """The one key of "Pudong (CNSHA)", "Pudong" and "CNSHA", once a sheet joins them."""
        both = _NAME_AND_CODE.fullmatch(spelling)
        name = name_key(both["code"] if both else spelling)
        return name if both else self._by_name.get(name, name)


def has_code(spelling: str) -> bool:
    return bool(_NAME_AND_CODE.fullmatch(spelling))
