"""Checks for Chapter 3, The Padé fit."""

import numpy as np

from .. import alpha_of_beta
from ..constants import A, B, C, x, z
from .judging import Exercise


def _two_constants(weak_slope: float, strong_slope: float) -> tuple[float, float]:
    c = (2 - strong_slope - weak_slope) / (weak_slope - 1)
    return c + 1 - strong_slope, c


def _roots(beta: float) -> np.ndarray:
    return np.sort(np.roots([1 + A + C * beta, B * beta - A, beta - 1]))


EXERCISES = {
    "3.3": Exercise(
        lambda: _two_constants(x, z),
        "Differentiate your fit numerically at each end: the slopes should be -z and -x.",
        rtol=0,
        atol=1e-4,
        slips={
            "The order is (a, c).": lambda: _two_constants(x, z)[::-1],
            "x and z are at the wrong ends.": lambda: _two_constants(z, x),
        },
    ),
    "3.4": Exercise(
        lambda beta: _roots(beta)[1],
        "Put your alpha back into beta_p: you should recover beta to rounding error.",
        cases=[(0.1,), (0.5,), (0.9,)],
        slips={
            "That is the other root of the quadratic.": lambda beta: _roots(beta)[0],
            "That is alpha_p, which is a separate fit.": lambda beta: alpha_of_beta(beta, "pade"),
        },
    ),
    "3.5": Exercise(
        lambda: (4 / np.pi, 9 / (4 * np.pi), 16 * np.exp(-np.pi)),
        "Measure each constant numerically, as at the end of Section 2.3.",
        rtol=1e-3,
        slips={
            "x and y are right, but z has lost the pi in the definition of mu.": (
                lambda: (4 / np.pi, 9 / (4 * np.pi), 16)
            )
        },
    ),
}
