"""Read the notebooks into a `Book`."""

import base64
import io
import re
from collections.abc import Sequence
from pathlib import Path

from nbformat import NotebookNode
from PIL import Image

from ..chapters import read
from .blocks import Block, Book, Cell, Chapter, Code, Heading, Picture, Printed, Prose
from .errors import PublishError
from .markdown import IMAGE_WIDTH, split
from .pictures import Pictures

NOT_ATTEMPTED = re.compile(r"^Exercise \S+: not attempted\.\n?", re.MULTILINE)
CAPTION = re.compile(r"\*\*Figure (\S+?)\.\*\*\s*(.*)", re.DOTALL)


def read_book(index: Path, chapters: Sequence[Path], pictures: dict[Path, Pictures]) -> Book:
    front = _chapter(index, pictures)
    opening = front.cells[0].blocks
    subtitle = ""
    if isinstance(opening[0], Prose) and re.fullmatch(r"\*\*[^*]+\*\*", opening[0].text):
        subtitle = opening[0].text.strip("*").rstrip(".")
        del opening[0]
    cover = next((block for block in opening if isinstance(block, Picture)), None)
    return Book(front, [_chapter(path, pictures) for path in chapters], subtitle, cover)


def _chapter(path: Path, pictures: dict[Path, Pictures]) -> Chapter:
    cells = _cells(path, pictures[path])
    heading = cells[0].blocks.pop(0)
    if not isinstance(heading, Heading) or heading.level != 1:
        raise PublishError(f"{path.name} must begin with a '# Title' line")
    heading.anchor = heading.anchor or "front"
    chapter = Chapter(path.stem, heading, cells)
    solutions = path.parent / "solutions" / path.name
    if solutions in pictures:
        _add_solutions(chapter, _cells(solutions, pictures[solutions]))
    return chapter


def _add_solutions(chapter: Chapter, cells: list[Cell]) -> None:
    current = chapter.setup
    for block in (block for cell in cells for block in cell.blocks):
        if isinstance(block, Heading) and block.exercise:
            current = chapter.solutions[block.number] = []
        elif chapter.solutions or not isinstance(block, Heading | Prose):
            current.append(Prose(f"**{block.title}**") if isinstance(block, Heading) else block)
    exercises = {one.number for one in chapter.blocks if isinstance(one, Heading) and one.exercise}
    if stray := sorted(set(chapter.solutions) - exercises):
        raise PublishError(f"{chapter.name} has a solution to {stray[0]}, but no such exercise")


def _cells(path: Path, pictures: Pictures) -> list[Cell]:
    cells: list[Cell] = []
    uncaptioned: list[Picture] = []
    for cell in read(path).cells:
        tags = cell.metadata.get("tags", [])
        try:
            if cell.cell_type == "code":
                blocks = _code(cell, path.parent, pictures)
                uncaptioned += [block for block in blocks if isinstance(block, Picture)]
            else:
                blocks = _move_captions(split(cell.source, path.parent), uncaptioned)
        except PublishError as error:
            raise PublishError(f"{path.parent.name}/{path.name}, cell {cell.id}: {error}") from None
        cells.append(Cell(blocks, cell.cell_type == "code", tags, cell.metadata.get("slide")))
    return cells


def _move_captions(blocks: list[Block], uncaptioned: list[Picture]) -> list[Block]:
    """Give a cell's captions to the latest figures that have none, and return its other blocks."""
    found = [CAPTION.fullmatch(one.text) if isinstance(one, Prose) else None for one in blocks]
    for caption in reversed([one for one in found if one]):
        if not uncaptioned:
            raise PublishError(f"the caption of Figure {caption[1]} follows no stored figure")
        picture = uncaptioned.pop()
        picture.number, picture.caption = caption.groups()
    return [block for block, caption in zip(blocks, found, strict=True) if not caption]


def _code(cell: NotebookNode, folder: Path, pictures: Pictures) -> list[Block]:
    if "install-check" in cell.metadata.get("tags", []):
        return [Code("import deflection_utils as du")]
    blocks: list[Block] = [Code(cell.source)]
    for index, output in enumerate(cell.outputs):
        data = output.get("data", {})
        if output.output_type == "error":
            raise PublishError(f"its stored output is {output.ename}: {output.evalue}")
        if "image/png" in data:
            picture = _picture(output, f"stored-{cell.id}-{index}.png", pictures)
            if output.output_type == "execute_result":
                picture.controls = pictures.controls.get(cell.id, [])
            blocks.append(picture)
        elif "text/markdown" in data:
            blocks += split(data["text/markdown"], folder)
        elif "text/latex" in data:
            tex = data["text/latex"].strip("$ \n").removeprefix(r"\displaystyle")
            blocks += split(f"$$\n{tex}\n$$", folder)
        elif text := NOT_ATTEMPTED.sub("", output.get("text") or data.get("text/plain", "")):
            blocks.append(Printed(text.rstrip()))
    return blocks


def _picture(output: NotebookNode, name: str, pictures: Pictures) -> Picture:
    """The redrawn copy of a figure or, if `show` did not display it, the stored one."""
    metadata = output.metadata.get("image/png", {})
    alt = metadata.get("alt", output.data.get("text/plain", ""))
    if pictures.stills.get(alt):
        name = pictures.stills[alt].pop(0)
    else:
        Image.open(io.BytesIO(base64.b64decode(output.data["image/png"]))).save(
            pictures.folder / name
        )
    return Picture(pictures.folder / name, alt, metadata.get("width", IMAGE_WIDTH))
