"""How an answer is compared with the right one, and with the usual wrong ones."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._inputs import Array, as_floats

_DEGREES = "That is in degrees; the book works in radians."
_CLOSE = "Close. Perhaps only rounding or a coarse grid is to blame."


@dataclass(frozen=True)
class Exercise:
    """The check of one exercise.

    If there are `cases`, the answer is a function, called on each of these argument tuples.
    If not, it is a number or a sequence of numbers. `right` and each of the `slips` is a function
    of the same arguments (of none, if there are no cases) that gives such an answer.
    """

    right: Callable[..., Any]
    nudge: str  # said when the answer is wrong in no known way
    cases: Sequence[tuple[Any, ...]] = ()
    rtol: float = 1e-6
    atol: float = 0.0
    slips: Mapping[str, Callable[..., Any]] = field(default_factory=dict)  # by what to say
    # Cases where a sound method is apt to stumble, and what to say if only they go wrong.
    traps: Mapping[tuple[Any, ...], str] = field(default_factory=dict)
    is_angle: bool = False
    # Where many answers are right: the test that they must pass. `right` is then one of them.
    goal: Callable[[Array], bool] | None = None

    def verdict(self, answer: Any) -> str:
        if _is_blank(answer):
            return "not attempted."
        if callable(answer) != bool(self.cases):
            wanted = "the function itself, without calling it" if self.cases else "a value"
            return f"not yet. Pass {wanted}."
        plain = list(self.cases) or [()]
        results = [_attempt(answer, case) for case in plain] if self.cases else [answer]
        if all(map(_is_blank, results)):
            return "not attempted."
        fault = self._fault(plain, results, self.slips)
        for case, message in self.traps.items():
            # The slips are not tried here: on such a case their own formulas may break down.
            if not fault and self._fault([case], [_attempt(answer, case)], slips={}):
                fault = message
        return f"not yet. {fault}" if fault else "right."

    def _fault(
        self,
        cases: list[tuple[Any, ...]],
        results: list[Any],
        slips: Mapping[str, Callable[..., Any]],
    ) -> str | None:
        """What is wrong with the `results` of these `cases`, if anything."""
        right = _evaluate(self.right, cases)
        values = []
        for case, result, expected in zip(cases, results, right, strict=True):
            if isinstance(result, Exception):
                arguments = ", ".join(map(repr, case))
                return f"Called with ({arguments:.60}), your function raised {result!r}."
            try:
                value = np.ma.filled(as_floats("answer", result), np.nan).ravel()
            except (TypeError, ValueError):
                return "The answer should be a real number, or a sequence of real numbers."
            if value.size != expected.size:
                return f"The answer should hold {expected.size} number(s), but has {value.size}."
            values.append(value)

        if self._accepts(values, right):
            return None
        for message, slip in slips.items():
            if self._agree(values, _evaluate(slip, cases)):
                return message
        if self.is_angle and self._agree([np.radians(value) for value in values], right):
            return _DEGREES
        if self.goal is None and self._agree(values, right, slack=10):
            return f"{_CLOSE} {self.nudge}"
        return self.nudge

    def _accepts(self, values: list[Array], right: list[Array]) -> bool:
        with np.errstate(all="ignore"):
            if self.goal is None:
                return self._agree(values, right)
            return all(np.isfinite(value).all() and self.goal(value) for value in values)

    def _agree(self, values: list[Array], targets: list[Array], slack: float = 1) -> bool:
        return all(
            np.allclose(value, target, slack * self.rtol, slack * self.atol, equal_nan=True)
            for value, target in zip(values, targets, strict=True)
        )


def _is_blank(answer: object) -> bool:
    return answer is None or answer is Ellipsis


def _attempt(answer: Callable[..., Any], case: tuple[Any, ...]) -> Any:
    """The reader's result, or the exception that their function raised."""
    try:
        with np.errstate(all="ignore"):
            return answer(*deepcopy(case))  # it may write into an array that it is given
    except Exception as error:
        return error


def _evaluate(function: Callable[..., Any], cases: list[tuple[Any, ...]]) -> list[Array]:
    with np.errstate(all="ignore"):
        return [np.asarray(function(*case), dtype=float).ravel() for case in cases]
