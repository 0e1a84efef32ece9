"""Run the notebooks to redraw their figures sharply, and to draw the frames of their explorers.

The pictures stored in a notebook suit a laptop, and blur in print or on a projector.
"""

import io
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
from .positions import main_control, positions, readout
from .stamp import ROOT, digest

FRAME_DPI = 180
PRINT_DPI = 240
LARGEST_SVG = 400_000  # bytes; beyond this a figure has so many marks that pixels draw faster
LARGEST_LOSSLESS = 90_000  # bytes; a frame beyond this is a photograph, which can bear loss


@dataclass
class Slider:
    label: str
    frames: list[str]  # file names
    readouts: list[str]
    start: int
    held: list[list[str]]  # the label and the readout of each other control


@dataclass
class Pictures:
    """The files drawn for one notebook."""

    folder: Path
    stills: dict[str, list[str]] = field(default_factory=dict)  # by alt text, in order
    sliders: dict[str, Slider] = field(default_factory=dict)  # by cell id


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
        pictures.sliders[cell_id] = _draw_frames(explorer, folder / f"{prefix}-{cell_id}")
    record = {"stills": pictures.stills, "sliders": asdict(pictures)["sliders"]}
    (folder / "pictures.json").write_text(json.dumps(record), encoding="utf-8")


def _key(notebook: Path) -> str:
    code = [(cell.id, cell.source) for cell in read(notebook).cells if cell.cell_type == "code"]
    here = Path(__file__)
    sources = [here, here.with_name("positions.py"), *(ROOT / "deflection_utils").rglob("*.py")]
    return f"{notebook.stem}-{digest(sources, repr([code, version('matplotlib')]))}"


def _load(folder: Path) -> Pictures:
    record = json.loads((folder / "pictures.json").read_text(encoding="utf-8"))
    sliders = {cell_id: Slider(**fields) for cell_id, fields in record["sliders"].items()}
    return Pictures(folder, record["stills"], sliders)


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
    options = {"quality": 90, "subsampling": 0} if photographic else {}
    figure.savefig(target, dpi=PRINT_DPI, pil_kwargs=options)
    return target.name


def _draw_frames(explorer: _Explorer, stem: Path) -> Slider:
    others = dict(explorer._controls)
    name = main_control(others)
    control = others.pop(name)
    values, start = positions(control)
    width, height = explorer._figure.get_size_inches()
    frames = Frames((width, height))
    frames.figure.set_dpi(FRAME_DPI)
    files = [f"{stem.name}-{index:02}.webp" for index in range(len(values))]

    def save(index: int) -> None:
        arguments = _defaults(explorer) | {name: values[index]}
        png = frames.png(lambda figure: explorer._draw(figure, **arguments))
        picture, target = Image.open(io.BytesIO(png)), stem.with_name(files[index])
        picture.save(target, lossless=True, method=1, quality=20)
        if target.stat().st_size > LARGEST_LOSSLESS:
            picture.save(target, quality=85, method=2)

    # The default goes first, because the first frame fixes the layout, as in the notebook.
    for index in sorted(range(len(values)), key=lambda index: index != start):
        save(index)
    held = [[other.description, readout(other, other.value)] for other in others.values()]
    readouts = [readout(control, value) for value in values]
    return Slider(control.description, files, readouts, start, held)
