"""Nothing is in the way: of a later placement, of a later lot, or of an earlier stop."""

from collections.abc import Iterator

from stowline.verify.grids import X, Z, aligned_pairs
from stowline.verify.loaded_container import LoadedContainer, flagged_pairs
from stowline.verify.violation import Violation


def check_order(loaded: LoadedContainer) -> Iterator[Violation]:
    listed_in_order = loaded.rules.min_support > 0
    has_rounds = any(line.lot or line.stop for line in loaded.distinct_lines)
    if not (listed_in_order or has_rounds):
        return
    lot = loaded.column(lambda line: line.lot, 0)
    stop = loaded.column(lambda line: line.stop, 0)
    for axis, where in ((Z, "above"), (X, "between the door and")):
        for blocking, blocked in aligned_pairs(loaded.boxes, axis):
            if listed_in_order:
                for a, b in flagged_pairs(blocking, blocked, blocking < blocked):
                    message = f"it is {where} {loaded.name(b)}, so it must be listed after it"
                    yield loaded.violation("loading_order", a, message)
            if not has_rounds:
                continue
            picked_up_first = (lot[blocking] > 0) & (lot[blocking] < lot[blocked])
            for a, b in flagged_pairs(blocking, blocked, picked_up_first):
                message = (
                    f"it is of lot {lot[a]:.0f}, yet {where} {loaded.name(b)} of lot {lot[b]:.0f}"
                )
                yield loaded.violation("lot", a, message)
            delivered_last = (stop[blocked] > 0) & (stop[blocking] > stop[blocked])
            for a, b in flagged_pairs(blocking, blocked, delivered_last):
                message = f"it is for stop {stop[a]:.0f}, yet {where} {loaded.name(b)}"
                yield loaded.violation("stop", a, f"{message} for stop {stop[b]:.0f}")
