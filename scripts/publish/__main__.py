"""Build the slides, the PDF and the website. Run as `python -m scripts.publish`."""

import argparse
import shutil
import sys
from pathlib import Path

from ..chapters import CHAPTERS, INDEX, SOLUTIONS
from .errors import PublishError
from .stamp import BUILD, FORMS, notebooks_digest, stamp
from .tools import fetch_packages, require_extra


def publish(build: Path = BUILD) -> None:
    require_extra()
    fetch_packages()
    # Imported only now, so that a missing package is named along with its remedy.
    from . import pdf, slides, website
    from .pictures import draw_all
    from .reading import read_book

    sources = notebooks_digest()
    print("Drawing the figures and the explorers' frames", flush=True)
    pictures = draw_all([*CHAPTERS, *SOLUTIONS, INDEX], build / ".cache" / "pictures")
    book = read_book(INDEX, CHAPTERS, pictures)
    stamp(build).unlink(missing_ok=True)
    for form, write in (("slides", slides.build), ("pdf", pdf.build), ("html", website.build)):
        target = build / FORMS[form]
        if target.is_dir():
            shutil.rmtree(target)
        write(book, target)
        print(f"Built {target / 'index.html' if form == 'html' else target}", flush=True)
    stamp(build).write_text(sources, encoding="utf-8")


def main() -> None:
    argparse.ArgumentParser(prog="python -m scripts.publish", description=__doc__).parse_args()
    try:
        publish()
    except PublishError as error:
        sys.exit(f"Cannot build the book: {error}")


if __name__ == "__main__":
    main()
