"""A figure or an explorer as HTML, for the website and the slides alike."""

import json
import re
from html import escape
from pathlib import Path

from .blocks import Picture
from .tools import copy

SUBSCRIPT = re.compile(r"(?<=\b\w)_(\w+)")


def picture_html(picture: Picture, root: Path, folder: str) -> str:
    """Copy the picture's files to `root / folder`, and return HTML for a page in `root`."""
    slider = picture.slider
    names = slider.frames if slider else [picture.file.name]
    copy(root / folder, *(picture.file.with_name(name) for name in names))
    sources = [f"{folder}/{name}" for name in names]
    source = sources[slider.start if slider else 0]
    image = f'<img src="{source}" alt="{escape(picture.alt)}" width="{picture.width}">'
    if slider is None:
        return f'<div class="picture">{image}</div>'
    held = "; ".join(f"{_label(label)} = <b>{_label(value)}</b>" for label, value in slider.held)
    frames = escape(json.dumps(list(zip(sources, map(_label, slider.readouts), strict=True))))
    return (
        f'<div class="picture explorer" data-frames="{frames}">{image}<div class="control">'
        f"<label><span>{_label(slider.label)}</span>"
        f'<input type="range" min="0" max="{len(sources) - 1}" value="{slider.start}" '
        f'autocomplete="off"></label><output>{_label(slider.readouts[slider.start])}</output></div>'
        + (f'<div class="held">Held fixed: {held}</div>' if held else "")
        + "</div>"
    )


def _label(text: str) -> str:
    return SUBSCRIPT.sub(r"<sub>\1</sub>", escape(text))
