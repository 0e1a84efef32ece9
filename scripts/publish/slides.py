"""A reveal.js deck for each chapter, from the `slide` metadata of its cells."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template

from .blocks import Block, Book, Cell, Chapter, Equation, Heading, Picture, Printed, Prose, Table
from .errors import PublishError
from .markdown import to_html, to_inline_html
from .picture_html import picture_html
from .tools import ASSETS, NODE_MODULES, copy, copy_shared_assets

KEYS = ("title", "equations", "points")
# What ends an equation's sentence in the chapter. The full stop of "\right." is a delimiter.
PUNCTUATION = re.compile(r"(?<!\\)(?<!\\right)[.,;](?=\s*(\\end\{\w+\}\s*)?$)")


def build(book: Book, target: Path) -> None:
    assets, reveal = target / "assets", NODE_MODULES / "reveal.js"
    copy_shared_assets(assets)
    copy(assets, ASSETS / "slides.css", ASSETS / "slides.js")
    files = ("LICENSE", "dist/reveal.css", "dist/reveal.js", "dist/plugin/notes.js")
    copy(assets / "reveal", *(reveal / name for name in files))
    for chapter in book.chapters:
        (target / f"{chapter.name}.html").write_text(deck(book, chapter, target), encoding="utf-8")


def deck(book: Book, chapter: Chapter, target: Path) -> str:
    """The chapter's deck as a page for the folder `target`, to which its pictures are copied."""
    slides = [_slide(chapter, cells, target) for cells in _groups(chapter)]
    return Template((ASSETS / "deck.html").read_text(encoding="utf-8")).substitute(
        title=escape(f"{chapter.heading.number}. {chapter.heading.title}"),
        book=escape(book.index.heading.title),
        slides="\n".join([_title_slide(book, chapter, target), *slides]),
    )


def _groups(chapter: Chapter) -> Iterator[list[Cell]]:
    """Each cell that starts a slide, with the cells that follow it up to the next."""
    starts = [index for index, cell in enumerate(chapter.cells) if cell.slide is not None]
    if not starts:
        raise PublishError(f"no cell of {chapter.name} has `slide` metadata")
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        yield chapter.cells[start:end]


def _title_slide(book: Book, chapter: Chapter, target: Path) -> str:
    return (
        '<section class="title-slide" data-background-color="#05070d" data-state="on-title">'
        + (picture_html(book.cover, target, "pictures") if book.cover else "")
        + f'<div class="titles"><p class="chapter">Chapter {chapter.heading.number}</p>'
        f"<h1>{to_inline_html(chapter.heading.title)}</h1>"
        f'<p class="book">{escape(book.index.heading.title)}</p></div>'
        '<p class="keys"><span><kbd>→</kbd> next</span><span><kbd>S</kbd> speaker view</span>'
        "<span><kbd>F</kbd> full screen</span><span><kbd>↑</kbd> <kbd>↓</kbd> move a slider</span>"
        "</p></section>"
    )


def _slide(chapter: Chapter, cells: list[Cell], target: Path) -> str:
    slide = cells[0].slide or {}
    where = f"{chapter.name}, slide {slide.get('title', '')!r}"
    if "title" not in slide or set(slide) - set(KEYS):
        raise PublishError(f"{where}: its keys are {', '.join(KEYS)}, and it must have a title")
    numbered = {one.number: one for one in chapter.blocks if isinstance(one, Equation)}
    shown: list[Block] = []
    for number in slide.get("equations", []):
        if number not in numbered:
            raise PublishError(f"{where}: the chapter has no equation {number}")
        shown.append(Equation(PUNCTUATION.sub("", numbered[number].tex), number))
    if cells[0].is_code:
        outputs = cells[0].blocks[1:]
        if not outputs:
            raise PublishError(f"{where}: its cell has no output to show")
        shown += [block for block in outputs if isinstance(block, Picture)] or outputs
    body = [
        picture_html(block, target, "pictures") if isinstance(block, Picture) else _html(block)
        for block in shown
    ]
    if points := slide.get("points"):
        items = "".join(f"<li>{to_inline_html(point)}</li>" for point in points)
        body.append(f'<ul class="points">{items}</ul>')
    return (
        f"<section><h2>{to_inline_html(slide['title'])}</h2>"
        f'<div class="body">{"".join(body)}</div>'
        f'<aside class="notes">{"".join(_notes(cells))}</aside></section>'
    )


def _notes(cells: list[Cell]) -> Iterator[str]:
    for cell in cells:
        for block in cell.blocks:
            if isinstance(block, Heading) and block.title == "Exercises":
                return
            if isinstance(block, Picture) and block.caption:
                yield to_html(f"**Figure {block.number}.** {block.caption}")
            elif not (cell.is_code and cell is cells[0]):
                yield _html(block)


def _html(block: Block) -> str:
    match block:
        case Prose(text) | Table(text):
            return to_html(text)
        case Printed(text):
            return f"<pre>{escape(text)}</pre>"
        case Equation(tex, number):
            tag = f'<span class="number">({number})</span>' if number else ""
            return f'<div class="equation"><div class="math block">{escape(tex)}</div>{tag}</div>'
    return ""
