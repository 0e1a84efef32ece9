"""Choose the positions of an explorer's controls at which frames are drawn."""

import math
from typing import Any

import ipywidgets as widgets

MOST_FRAMES = 21
MOST_MINOR_FRAMES = 11  # of a slider that is not the main one
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def is_menu(control: Any) -> bool:
    return isinstance(control, widgets.Dropdown)


def main_control(controls: dict[str, Any]) -> str:
    """The name of the first slider or, if there is none, of the first menu."""
    sliders = [name for name, one in controls.items() if not is_menu(one)]
    return (sliders or list(controls))[0]


def positions(control: Any, most: int = MOST_FRAMES) -> tuple[list[Any], int]:
    """Evenly spaced values that include both ends and the default, and the default's index."""
    if is_menu(control):
        return [value for _, value in _options(control)], control.index
    log = isinstance(control, widgets.FloatLogSlider)
    start = math.log(control.value, control.base) if log else control.value
    step = control.step
    while True:
        # A position within half a step of an end gives way to the end.
        below = _outward(start, control.min, -step)
        above = _outward(start, control.max, step)
        if len(below) + 1 + len(above) <= most:
            break
        step += control.step
    if log:
        below, above = ([control.base**x for x in side] for side in (below, above))
    return [*reversed(below), control.value, *above], len(below)


def _outward(start: float, end: float, step: float) -> list[float]:
    if math.isclose(start, end, abs_tol=1e-9 * abs(step)):
        return []
    return [round(start + k * step, 12) for k in range(1, round((end - start) / step))] + [end]


def readout(control: Any, value: Any) -> str:
    """`value` as a reader should see it beside `control`."""
    if is_menu(control):
        return next(str(label) for label, option in _options(control) if option == value)
    text, _, exponent = format(value, control.readout_format).partition("e")
    if exponent:
        power = "10" + str(int(exponent)).translate(SUPERSCRIPTS)
        text = power if text == "1" else f"{text} × {power}"
    return text.replace("-", "−")


def _options(menu: Any) -> list[tuple[Any, Any]]:
    return [option if isinstance(option, tuple) else (option, option) for option in menu.options]
