"""Checks for Chapter 7, Every digit."""

from mpmath import mp, mpf
from scipy.special import ellipk

from .. import deflection, impact_parameter
from .judging import Exercise


def _distances(decades: int) -> list[float]:
    """Four to a decade, so that a formula patched with a series is tried near its seam."""
    return [10 ** (quarter / 4) for quarter in range(7, 4 * decades + 1)]


def _shortfall(b: float) -> float:
    with mp.workdps(150):
        return float(b - 2 * mpf(b) / mp.sqrt(3) * mp.cos(mp.acos(-mp.sqrt(27) / b) / 3))


_FAR_LOGARITHM = (
    "Right for near rays, but digits are lost farther out. Look for a subtraction of nearly "
    "equal numbers, the logarithm of a number next to 1, or a series that falls short."
)
_FAR_DIFFERENCE = "Right for near rays, but far away the digits cancel, or a series falls short."

EXERCISES = {
    "7.3": Exercise(
        lambda b: deflection(b, "simple"),
        "At b = 10 you should agree with Eq. (4.4) as printed, using du.B_CRITICAL for b_c.",
        cases=[(6.0,), (10.0,), (50.0,)],
        rtol=1e-12,
        is_angle=True,
        slips={"That is the exact deflection, not the simple fit's.": deflection},
        traps={(b,): _FAR_LOGARITHM for b in _distances(18)},
    ),
    "7.4": Exercise(
        _shortfall,
        "For small b you should agree with b - du.closest_approach(b).",
        cases=[(5.3,), (10.0,), (50.0,)],
        rtol=1e-12,
        slips={"That is P - b.": lambda b: -_shortfall(b)},
        traps={(b,): _FAR_DIFFERENCE for b in [*_distances(18), 1e100]},
    ),
    "7.5": Exercise(
        impact_parameter,
        "Put your b into du.deflection, and watch the miss shrink from one step to the next.",
        cases=[(0.1,), (1.0,), (3.0,)],
        rtol=1e-12,
        slips={"That is still the Padé fit's guess.": lambda mu: impact_parameter(mu, "pade")},
        traps={
            (1e-6,): "Right except for tiny mu. Does a step lose digits when d is next to 1?",
            (20.0,): "Right except for large mu. Do two trials coincide, or fall below b_c?",
        },
    ),
    "7.6": Exercise(
        ellipk,
        "Plot your relative error against log(1 - m), and raise the degree if it is smooth.",
        cases=[(0.0,), (0.2,), (0.5,), (0.8,), (0.97,), (0.999,)],
        rtol=1e-7,
        slips={"That takes the modulus k, not the parameter m = k**2.": lambda k: ellipk(k**2)},
        traps={(1 - 1e-12,): "Right except next to m = 1. Check the coefficient of the logarithm."},
    ),
}
