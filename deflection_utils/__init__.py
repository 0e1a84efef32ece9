"""The deflection of light by a Schwarzschild black hole.

Lengths are in units of the mass M (G = c = M = 1, so the horizon is at 2). Angles are in radians.
"""

from ._deflection import (
    alpha_of_beta,
    beta_of_alpha,
    closest_approach,
    deflection,
    impact_parameter,
)
from .constants import B_CRITICAL

__all__ = [
    "B_CRITICAL",
    "alpha_of_beta",
    "beta_of_alpha",
    "closest_approach",
    "deflection",
    "impact_parameter",
]
