"""Two ways to sum up an error curve in one number (Chapter 3)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

__all__ = ["peak", "rms"]


def rms(error: Callable[[float], float]) -> float:
    """The root-mean-square value of `error` over the range from 0 to 1.

    The two ends are never sampled, so `error` may be 0/0 there.

    Examples
    --------
    >>> round(rms(lambda t: t), 6)
    0.57735
    """
    mean_square, _ = quad(lambda t: error(t) ** 2, 0, 1, epsabs=1e-28, epsrel=1e-7, limit=200)
    return float(np.sqrt(mean_square))


def peak(error: Callable[[Any], Any], low: float = 0, high: float = 1) -> tuple[float, float]:
    """Where `error` is largest in size, strictly between `low` and `high`, and its value there.

    `error` must accept arrays. The search keeps a millionth of the range away from each end, so
    a supremum that is a limit at an end is approached, not reached: take that limit separately.

    Examples
    --------
    >>> np.round(peak(lambda t: t * (t - 1)), 6)
    array([ 0.5 , -0.25])
    """
    if not low < high:
        raise ValueError(f"low must be less than high; got {low} and {high}")
    grid = low + (high - low) * np.linspace(1e-6, 1 - 1e-6, 2001)
    sizes = np.abs(error(grid))
    if not np.isfinite(sizes).all():
        raise ValueError(f"error is not finite at {grid[~np.isfinite(sizes)][0]}")
    best = int(np.argmax(sizes))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    found = minimize_scalar(
        lambda t: -abs(error(t)), bounds=bounds, method="bounded", options={"xatol": 1e-10}
    )
    return float(found.x), float(error(found.x))
