"""The table of methods. To add a method, add an entry.

Every formula works alike on a float and on an array, and is written in variables that keep their
digits at both ends of the range, where 1 - beta and 1 - alpha would not:

    odds   = beta / (1 - beta) = b_c / (b - b_c)
    margin = 1 / odds          = b / b_c - 1
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..constants import K
from . import approximants, darwin, exact


class Method(NamedTuple):
    deflection: Callable[[Any, Any], Any]  # (beta, odds) -> mu, for 0 <= beta < 1
    margin: Callable[[Any], Any]  # mu -> margin, for 0 <= mu <= inf


def _quadratic(constant: float) -> Method:
    return Method(
        partial(approximants.quadratic_deflection, constant),
        partial(approximants.quadratic_margin, constant),
    )


METHODS = {
    "exact": Method(exact.deflection, exact.margin),
    "darwin": Method(darwin.deflection, darwin.margin),
    "pade": Method(approximants.pade_deflection, approximants.pade_margin),
    "quadratic": _quadratic(K),
    "simple": _quadratic(0.3),
}
