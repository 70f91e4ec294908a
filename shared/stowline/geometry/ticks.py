"""The tick: the whole unit of length in which all positions and sizes are exact."""

import math

# Holds thousandths of a centimetre and 32nds of an inch exactly, and 100 m fits 32 bits. A tick
# is longer than the verifier's tolerance, so the two agree on which boxes touch.
TICKS_PER_CM = 8000
NO_LIMIT = 2**30

X, Y, Z = 0, 1, 2


def side_ticks(length_cm: float) -> int:
    """A side of a box or a container. Thirds round down, so that three still fit the whole."""
    return max(1, math.floor(length_cm * TICKS_PER_CM + 0.25))


def ticks_within(length_cm: float) -> int:
    """A limit that may not be passed."""
    return min(NO_LIMIT, math.floor(length_cm * TICKS_PER_CM + 1e-4))


def ticks_covering(length_cm: float) -> int:
    """A clearance that may not be cut."""
    return math.ceil(length_cm * TICKS_PER_CM - 1e-4)
