"""A figure or an explorer as HTML, for the website and the slides alike."""

import json
import re
from html import escape
from pathlib import Path

from .blocks import Picture
from .pictures import Control
from .tools import copy

SUBSCRIPT = re.compile(r"(?<=\b\w)_(\w+)")


def picture_html(picture: Picture, root: Path, folder: str) -> str:
    """Copy the picture's files to `root / folder`, and return HTML for a page in `root`."""
    names = [name for control in picture.controls for name in control.frames]
    copy(root / folder, *(picture.file.with_name(name) for name in names or [picture.file.name]))
    shown = next((one.frames[one.start] for one in picture.controls), picture.file.name)
    image = f'<img src="{folder}/{shown}" alt="{escape(picture.alt)}" width="{picture.width}">'
    if not picture.controls:
        return f'<div class="picture">{image}</div>'
    main, *others = (_control(control, folder) for control in picture.controls)
    note = '<span class="note">Moving one control resets the rest.</span>'
    more = f'<div class="others">{"".join(others)}{note}</div>' if others else ""
    return f'<div class="picture explorer">{image}{main}{more}</div>'


def _control(control: Control, folder: str) -> str:
    readouts = [_label(text) for text in control.readouts]
    frames = list(zip((f"{folder}/{name}" for name in control.frames), readouts, strict=True))
    if control.is_menu:
        options = "".join(
            f'<option value="{index}">{escape(text)}</option>'
            for index, text in enumerate(control.readouts)
        )
        field, output = f'<select autocomplete="off">{options}</select>', ""
    else:
        limits = f'min="0" max="{len(frames) - 1}" value="{control.start}"'
        field = f'<input type="range" {limits} autocomplete="off">'
        output = f"<output>{readouts[control.start]}</output>"
    return (
        f'<div class="control" data-start="{control.start}" '
        f'data-frames="{escape(json.dumps(frames))}">'
        f"<label><span>{_label(control.label)}</span>{field}</label>{output}</div>"
    )


def _label(text: str) -> str:
    return SUBSCRIPT.sub(r"<sub>\1</sub>", escape(text))
