"""ln(1 + t), quickly."""

from typing import Any

import numpy as np


def log1p(t: Any) -> Any:
    """The value of np.log1p(t) for finite t >= 0, which without AVX-512 takes twice as long.

    The sum 1 + t is rounded, but the part lost can be found exactly, and put back to first order.
    """
    rounded = 1 + t
    lost = 1 - rounded
    lost += t
    lost /= rounded
    lost += np.log(rounded)
    return lost
