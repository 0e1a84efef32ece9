"""Checks for Chapter 5, Error analysis."""

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

from .. import B_CRITICAL, deflection, impact_parameter
from .judging import Exercise


def _weighted_rms(method: str, radius: float, power: int) -> float:
    def weighted_square(b: float) -> float:
        return b**power * (deflection(b, method) - deflection(b)) ** 2

    total = quad(lambda b: b**power, B_CRITICAL, radius)[0]
    return np.sqrt(quad(weighted_square, B_CRITICAL, radius, epsabs=1e-12)[0] / total)


def _where_simple_misses_by(distance: float) -> float:
    return brentq(lambda b: b - impact_parameter(deflection(b), "simple") - distance, 100, 1e5)


def _best_weight() -> float:
    b = B_CRITICAL / (1 - np.geomspace(1e-8, 0.999, 4000))
    pade, quadratic = (deflection(b, name) / deflection(b) - 1 for name in ("pade", "quadratic"))
    return minimize_scalar(lambda w: abs(w * pade + (1 - w) * quadratic).max(), bounds=(0, 1)).x


EXERCISES = {
    "5.3": Exercise(
        lambda method, radius: _weighted_rms(method, radius, 1),
        "Normalise the weights over the rays that escape, and sample finely near b_c, or use quad.",
        cases=[("pade", 20.0), ("quadratic", 20.0), ("quadratic", 6.0)],
        rtol=5e-3,
        is_angle=True,
        slips={
            "That weights each b equally, but a wider ring holds more photons.": (
                lambda method, radius: _weighted_rms(method, radius, 0)
            ),
            "That weights each beta equally, as the paper's table does.": (
                lambda method, radius: _weighted_rms(method, radius, -2)
            ),
        },
    ),
    "5.4": Exercise(
        lambda: _where_simple_misses_by(1),
        "Compare impact_parameter(mu, 'simple') with the exact b, for small mu.",
        rtol=0,
        atol=0.5,
        slips={
            "That is the b that the fit gives. What is the true b of that deflection?": (
                lambda: _where_simple_misses_by(1) - 1
            ),
            "That is where the error reaches 2M, the radius of the horizon.": (
                lambda: _where_simple_misses_by(2)
            ),
            "Close: that is the leading term alone. The error has a constant part too.": (
                lambda: 1 / (1 - B_CRITICAL / 5.2)
            ),
        },
    ),
    "5.5": Exercise(
        _best_weight,
        "Sample closely near beta = 1, where the quadratic's error peaks.",
        rtol=0,
        atol=0.01,
        slips={"That is the weight of the quadratic.": lambda: 1 - _best_weight()},
    ),
}
