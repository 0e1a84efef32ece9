"""Light rays, integrated from the orbit equation u'' + u = 3 u**2 (Chapter 0)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from ._inputs import Array, as_floats
from .constants import B_CRITICAL

__all__ = ["Ray", "trace_ray"]

_POINTS = 1500
_UNRESOLVED = 1e-10  # closer to b_c than this, integration error could decide the ray's fate


@dataclass(frozen=True)
class Ray:
    """A ray that arrives from the left, along the line Y = b.

    Attributes
    ----------
    psi, r : ndarray
        The angle swept out (radians) and the radius (units of M), at points along the ray.
    captured : bool
        Whether the ray ends on the horizon.
    deflection : float
        The angle through which it is bent, in radians; NaN if it is captured.
    """

    psi: Array
    r: Array
    captured: bool
    deflection: float

    @property
    def x(self) -> Array:
        return -self.r * np.cos(self.psi)

    @property
    def y(self) -> Array:
        return self.r * np.sin(self.psi)


def trace_ray(b: float) -> Ray:
    """Follow one ray in from infinity until it escapes or reaches the horizon.

    Parameters
    ----------
    b : float
        Impact parameter in units of M: positive, finite, and more than a part in 1e10 from
        `B_CRITICAL`. The deflection is good to about 1e-11 b / (b - b_c) radians.

    Examples
    --------
    >>> round(trace_ray(10).deflection, 8)
    0.59039579
    >>> trace_ray(4).captured
    True
    """
    given = as_floats("b", b)
    if given.ndim:
        raise TypeError("b must be a single number: trace_ray follows one ray")
    b = float(np.ma.filled(given, np.nan))
    if not 0 < b < math.inf:
        raise ValueError(f"b must lie in (0, inf); got {b}")
    if abs(b / B_CRITICAL - 1) < _UNRESOLVED:
        raise ValueError(f"b = {b} is too close to the critical value {B_CRITICAL} to integrate")

    # Scaled so that w = scale * u and its slope are of order 1 in the angle s, whatever b is.
    scale = max(b, 1.0)
    rate = b / scale

    def slope(s: float, state: Array) -> list[float]:
        w, dw = state
        return [dw, rate**2 * (3 * w**2 / scale - w)]

    def escapes(s: float, state: Array) -> float:
        return state[0]

    def falls_in(s: float, state: Array) -> float:
        return scale / 2 - state[0]

    for event in (escapes, falls_in):
        vars(event).update(terminal=True, direction=-1)

    orbit = solve_ivp(
        slope,
        (0, 100),
        [0, 1],
        method="DOP853",
        events=(escapes, falls_in),
        dense_output=True,
        rtol=1e-12,
        atol=1e-14,
    )
    end = float(orbit.t[-1])
    captured = len(orbit.t_events[1]) > 0
    s = np.linspace(0, end, _POINTS + 1)[1 : None if captured else -1]  # leave out r = inf
    return Ray(rate * s, scale / orbit.sol(s)[0], captured, math.nan if captured else end - math.pi)
