"""What each computer exercise expects, one file a chapter. Readers: spoilers ahead."""

import importlib
import pkgutil

from .judging import Exercise


def exercises() -> dict[str, Exercise]:
    found: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules(__path__):
        if module.name.startswith("chapter"):
            found |= importlib.import_module(f"{__name__}.{module.name}").EXERCISES
    return found
