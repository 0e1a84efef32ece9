"""Darwin's formula as printed (Chapter 1). In doubles it loses digits at both ends (Chapter 7).

SciPy is imported on first use: it is slow to load, and it edits the global warning filters.
"""

from typing import Any

import numpy as np

# The formula's own rounding error in alpha: a smaller residual would only chase noise.
_NOISE = {"fatol": 1e-15}


def deflection(beta: Any, odds: Any = None) -> Any:
    from scipy.special import ellipkinc

    v = beta / (3 * np.cos(np.arccos(-beta) / 3))
    q = np.sqrt((1 - v) * (1 + 3 * v))
    m = (q - 1 + 3 * v) / (2 * q)
    phi = np.arcsin(np.sqrt(2 * q / (3 - 3 * v + q)))
    # For a very distant ray the subtraction leaves only rounding error, of either sign.
    return np.maximum(4 / np.sqrt(q) * ellipkinc(phi, m) - np.pi, 0) * (beta > 0)


def margin(mu: Any) -> Any:
    from scipy.optimize.elementwise import find_root

    # alpha(beta) is nearly straight and finite on [0, 1], so the root finder needs few steps.
    def mismatch(beta: Any, alpha: Any) -> Any:
        critical = beta == 1
        return np.where(critical, 0, np.exp(-deflection(np.where(critical, 0, beta)))) - alpha

    with np.errstate(invalid="ignore", divide="ignore"):
        beta = find_root(mismatch, (0.0, 1.0), args=(np.exp(-mu),), tolerances=_NOISE).x
        return (1 - beta) / beta
