"""Run the notebooks to redraw their figures sharply, and to draw the frames of their explorers.

The pictures stored in a notebook suit a laptop, and blur in print or on a projector.
"""

import io
import itertools
import json
import multiprocessing
import shutil
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any
from unittest import mock

import matplotlib as mpl
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from PIL import Image

from deflection_utils import figures
from deflection_utils._frames import Frames
from deflection_utils.explorers import _Explorer

from ..chapters import read, run
from .positions import MOST_FRAMES, MOST_MINOR_FRAMES, is_menu, main_control, positions, readout
from .stamp import ROOT, digest

FRAME_DPI = 180
PRINT_DPI = 240
PHOTOGRAPH_DPI = 180
LARGEST_SVG = 400_000  # bytes; beyond this a figure has so many marks that pixels draw faster
PHOTOGRAPH_COLOURS = 20_000  # a frame with more is a photograph, which can bear loss
PHOTOGRAPH_WIDTH = 900  # pixels, of such a frame


@dataclass
class Control:
    """A slider or a menu, with its frames as drawn when every other control is at its default."""

    label: str
    frames: list[str]  # file names
    readouts: list[str]
    start: int
    is_menu: bool


@dataclass
class Pictures:
    """The files drawn for one notebook."""

    folder: Path
    stills: dict[str, list[str]] = field(default_factory=dict)  # by alt text, in order
    controls: dict[str, list[Control]] = field(default_factory=dict)  # by cell id, main one first


def draw_all(notebooks: Sequence[Path], cache: Path) -> dict[Path, Pictures]:
    """Draw each notebook in a process of its own, unless `cache` holds its pictures."""
    folders = {path: cache / _key(path) for path in notebooks}
    for old in set(cache.glob("*")) - set(folders.values()):
        shutil.rmtree(old)
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(mp_context=spawn, max_tasks_per_child=1) as pool:
        jobs = {
            path: pool.submit(draw, path, folder)
            for path, folder in folders.items()
            if not (folder / "pictures.json").exists()
        }
        for path, job in jobs.items():
            job.result()
            print(f"  drew {path.parent.name}/{path.name}", flush=True)
    return {path: _load(folder) for path, folder in folders.items()}


def draw(notebook: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    prefix = f"{'solution' if notebook.parent.name == 'solutions' else 'chapter'}-{notebook.stem}"
    pictures = Pictures(folder)

    def keep(figure: Figure, alt: str) -> None:
        stem = f"{prefix}-{sum(map(len, pictures.stills.values())) + 1}"
        pictures.stills.setdefault(alt, []).append(_save_still(figure, folder / stem))

    with mock.patch.object(figures, "show", keep):
        explorers = run(notebook).explorers
    for cell_id, explorer in explorers.items():
        figure = Figure(explorer._figure.get_size_inches().tolist(), layout="constrained")
        explorer._draw(figure, **_defaults(explorer))
        keep(figure, explorer._alt)
        pictures.controls[cell_id] = _draw_frames(explorer, folder / f"{prefix}-{cell_id}")
    record = {"stills": pictures.stills, "controls": asdict(pictures)["controls"]}
    (folder / "pictures.json").write_text(json.dumps(record), encoding="utf-8")


def _key(notebook: Path) -> str:
    code = [(cell.id, cell.source) for cell in read(notebook).cells if cell.cell_type == "code"]
    here = Path(__file__)
    sources = [here, here.with_name("positions.py"), *(ROOT / "deflection_utils").rglob("*.py")]
    return f"{notebook.stem}-{digest(sources, repr([code, version('matplotlib')]))}"


def _load(folder: Path) -> Pictures:
    record = json.loads((folder / "pictures.json").read_text(encoding="utf-8"))
    controls = {cell: [Control(**one) for one in each] for cell, each in record["controls"].items()}
    return Pictures(folder, record["stills"], controls)


def _defaults(explorer: _Explorer) -> dict[str, Any]:
    return {name: control.value for name, control in explorer._controls.items()}


def _save_still(figure: Figure, stem: Path) -> str:
    """Save as SVG where that is small and exact, and otherwise as fine pixels."""
    photographic = bool(figure.findobj(AxesImage))
    if not photographic and not figure.findobj(QuadMesh):
        svg = io.BytesIO()
        with mpl.rc_context({"svg.hashsalt": stem.name}):
            figure.savefig(svg, format="svg", dpi=PRINT_DPI, metadata={"Date": None})
        if svg.tell() <= LARGEST_SVG:
            stem.with_suffix(".svg").write_bytes(svg.getvalue())
            return f"{stem.name}.svg"
    target = stem.with_suffix(".jpg" if photographic else ".png")
    options = {"quality": 85, "subsampling": 0, "optimize": True} if photographic else {}
    figure.savefig(target, dpi=PHOTOGRAPH_DPI if photographic else PRINT_DPI, pil_kwargs=options)
    return target.name


def _draw_frames(explorer: _Explorer, stem: Path) -> list[Control]:
    width, height = explorer._figure.get_size_inches()
    frames = Frames((width, height))
    frames.figure.set_dpi(FRAME_DPI)

    def frame(**values: Any) -> Image.Image:
        png = frames.png(lambda figure: explorer._draw(figure, **_defaults(explorer) | values))
        return Image.open(io.BytesIO(png))

    # The default goes first, because the first frame fixes the layout, as in the notebook.
    default = frame()
    photographic = default.getcolors(PHOTOGRAPH_COLOURS) is None
    numbers = itertools.count()

    def save(picture: Image.Image) -> str:
        target = stem.with_name(f"{stem.name}-{next(numbers):02}.webp")
        if photographic:
            picture.thumbnail((PHOTOGRAPH_WIDTH, picture.height), Image.Resampling.LANCZOS)
            picture.save(target, quality=80, method=2)
        else:
            picture.save(target, lossless=True, method=1, quality=20)
        return target.name

    shared, main = save(default), main_control(explorer._controls)
    controls = []
    for name in sorted(explorer._controls, key=lambda name: name != main):
        control = explorer._controls[name]
        values, start = positions(control, MOST_FRAMES if name == main else MOST_MINOR_FRAMES)
        files = [
            shared if index == start else save(frame(**{name: value}))
            for index, value in enumerate(values)
        ]
        readouts = [readout(control, value) for value in values]
        controls.append(Control(control.description, files, readouts, start, is_menu(control)))
    return controls
