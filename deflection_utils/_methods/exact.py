"""The deflection and its inverse to double precision, from fits that keep the logarithm.

Chapter 7 derives both forms. With d = 1 - beta and alpha = exp(-mu),

    mu     = beta R(d) - ln(d) S(d)
    margin = T(alpha, alpha mu) / (exp(mu) - 1)

where R, S and T are polynomials.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .coefficients import R, S, T
from .logarithm import log1p


def deflection(beta: Any, odds: Any) -> Any:
    d = 1 - beta
    mu = _polynomial(S, d)
    mu *= log1p(odds)  # -ln d, with all its digits at both ends
    regular = _polynomial(R, d)
    regular *= beta
    mu += regular
    return mu


def margin(mu: Any) -> Any:
    growth = np.expm1(mu)
    alpha = 1 / (1 + growth)
    # The cap acts only where alpha = 0, and spares us 0 * inf.
    alpha_mu = alpha * np.minimum(mu, 1000.0)
    return _polynomial([_polynomial(row, alpha) for row in T], alpha_mu) / growth


def _polynomial(coefficients: Sequence[Any], t: Any) -> Any:
    """Horner's rule, lowest power first. It works in place, which np.polyval does not."""
    if len(coefficients) == 1:
        return coefficients[0]
    total = coefficients[-1] * t
    for coefficient in coefficients[-2:0:-1]:
        total += coefficient
        total *= t
    total += coefficients[0]
    return total
