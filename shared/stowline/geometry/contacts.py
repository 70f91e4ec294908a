"""Which piles of one placement rest on which piles of another, and on what area."""

import numpy as np

from stowline.jit.compiled import subroutine
from stowline.jit.records import Records, record_type

ROW_CONTACT = record_type(upper=np.int32, lower=np.int32, length=np.float64)

# A row of boxes: where it starts, the pitch, their number and the clearance within each pitch.
Row = tuple[int, int, int, int]


@subroutine
def row_contacts(upper: Row, lower: Row, contacts: Records) -> int:
    """List the boxes of the two rows that overlap. Returns how many pairs do."""
    upper_origin, upper_pitch, upper_count, upper_clearance = upper
    lower_origin, lower_pitch, lower_count, lower_clearance = lower
    start = max(upper_origin, lower_origin)
    i, j = (start - upper_origin) // upper_pitch, (start - lower_origin) // lower_pitch
    found = 0
    while i < upper_count and j < lower_count:
        upper_start, lower_start = upper_origin + i * upper_pitch, lower_origin + j * lower_pitch
        upper_end, lower_end = upper_start + upper_pitch, lower_start + lower_pitch
        length = min(upper_end - upper_clearance, lower_end - lower_clearance) - max(
            upper_start + upper_clearance, lower_start + lower_clearance
        )
        if length > 0:
            contacts[found].upper, contacts[found].lower, contacts[found].length = i, j, length
            found += 1
        i += upper_end <= lower_end
        j += lower_end <= upper_end
    return found
