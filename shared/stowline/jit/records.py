"""Compiled code keeps its data in numpy records, so that every column has a name."""

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray

Record = Any
Records = NDArray[Any]


def record_type(**fields: Any) -> np.dtype[Any]:
    """A record type. A field is a scalar or record type, or a pair of a type and a length.

    Compiled code reads `record.field`, and Python `record["field"]`, which is far faster there.
    """
    layout = np.dtype(list(fields.items()), align=True)
    return np.dtype((np.record, layout)) if os.environ.get("NUMBA_DISABLE_JIT") == "1" else layout
