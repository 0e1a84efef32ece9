"""The speed, memory and accuracy of the module's methods."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from mpmath import mp
from scipy.special import ellipk, ellipkinc

import deflection_utils as du
from deflection_utils._inputs import Array
from deflection_utils._methods import METHODS

from ..fit_coefficients import darwin
from .measuring import Table, peak_bytes, race

DIRECTIONS: dict[str, Callable[..., Any]] = {
    "deflection": du.deflection,
    "impact_parameter": du.impact_parameter,
}


def inputs(count: int) -> dict[str, Array]:
    """Rays spread evenly in beta, in random order, as each direction takes them."""
    b = du.B_CRITICAL / np.random.default_rng(0).uniform(1e-6, 1 - 1e-6, count)
    return {"deflection": b, "impact_parameter": du.deflection(b)}


@cache
def reference() -> tuple[Array, Array]:
    """Rays with b - b_c from 1e-12 to 1e12, and their deflections from mpmath."""
    b = du.B_CRITICAL + np.geomspace(1e-12, 1e12, 1000)
    with mp.workdps(60):
        return b, np.array([float(darwin(mp.sqrt(27) / one)) for one in b])


def worst(values: Any, true: Array) -> str:
    return f"{np.abs(np.asarray(values) / true - 1).max():.1e}"


def arrays(count: int = 1_000_000) -> Table:
    """A million rays: speed against "darwin", and the largest relative error."""
    b, mu = reference()
    table = []
    for direction, values in inputs(count).items():
        function = DIRECTIONS[direction]
        seconds = race({name: partial(function, values, name) for name in METHODS}, rounds=9)
        given, true = (b, mu) if direction == "deflection" else (mu, b)
        table += [
            {
                "function": f"`{direction}`",
                "method": name,
                "ms": f"{seconds[name] * 1e3:.1f}",
                "times as fast": f"{seconds['darwin'] / seconds[name]:.1f}",
                "error": worst(function(given, name), true),
            }
            for name in METHODS
        ]
    return table


def scalars(calls: int = 200) -> Table:
    """One float a call, as inside `quad` or `brentq`: microseconds."""
    seconds = {
        direction: race(
            {name: partial(DIRECTIONS[direction], value, name) for name in METHODS}, 5, calls
        )
        for direction, value in [("deflection", 10.0), ("impact_parameter", 0.6)]
    }
    return [
        {"method": name, **{f"`{key}`": f"{row[name] * 1e6:.1f}" for key, row in seconds.items()}}
        for name in METHODS
    ]


def scaling(count: int = 1_000_000) -> Table:
    """From one million rays to ten million, with "exact"."""
    few, many = inputs(count), inputs(10 * count)
    table = []
    for direction, function in DIRECTIONS.items():
        small, large = partial(function, few[direction]), partial(function, many[direction])
        seconds = race({"small": small, "large": large}, rounds=5)
        table.append(
            {
                "function": f"`{direction}`",
                "ratio of times": f"{seconds['large'] / seconds['small']:.1f}",
                "peak memory / input, 1e6": f"{peak_bytes(small) / few[direction].nbytes:.2f}",
                "at 1e7": f"{peak_bytes(large) / many[direction].nbytes:.2f}",
            }
        )
    return table


def luminet() -> Table:
    """The `luminet` package's elliptic route, on the thousand reference rays."""
    try:
        from luminet import black_hole_math as theirs
    except ImportError:
        return [{"not measured": "`luminet` is not installed; it is in the `bench` extra"}]

    def deflection(P: float) -> float:
        """It has no function for the deflection, so this joins its own pieces."""
        m, zeta = theirs.calc_k_squared(P, 1), theirs.calc_zeta_inf(P, 1)
        return 4 * np.sqrt(P / theirs.calc_q(P, 1)) * (ellipk(m) - ellipkinc(zeta, m)) - np.pi

    b, mu = reference()
    perihelia = du.closest_approach(b).tolist()  # it starts from P, which we give it free
    routes: dict[str, Callable[[], Any]] = {
        "`luminet`, which takes one ray a call": lambda: [deflection(P) for P in perihelia],
        "exact, one ray a call": lambda: [du.deflection(one) for one in b.tolist()],
        "exact, as an array": lambda: du.deflection(b),
    }
    seconds = race(routes, rounds=10)
    return [
        {
            "route": name,
            "µs a ray": f"{seconds[name] / b.size * 1e6:.3g}",
            "times as fast": f"{next(iter(seconds.values())) / seconds[name]:.1f}",
            "error": worst(route(), mu),
        }
        for name, route in routes.items()
    ]
