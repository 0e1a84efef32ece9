"""Check for the tools that the build needs, and fetch the pinned scripts and fonts."""

import importlib.util
import shutil
import subprocess
from pathlib import Path

from .errors import PublishError
from .stamp import digest

HERE = Path(__file__).parent
ASSETS = HERE / "assets"
NODE_MODULES = HERE / "node_modules"
MODULES = (
    "font_source_sans_pro",
    "myst_parser",
    "pypandoc",
    "sphinx",
    "sphinx_book_theme",
    "sphinx_copybutton",
    "typst",
)
FONTS = ("source-sans-3", "source-serif-4")
FONT_STYLES = (
    "latin-400-normal",
    "latin-400-italic",
    "latin-600-normal",
    "latin-600-italic",
    "greek-400-normal",
    "greek-600-normal",
)


def require_extra() -> None:
    missing = [name for name in MODULES if importlib.util.find_spec(name) is None]
    if missing:
        raise PublishError(
            f"this Python lacks {', '.join(missing)}. "
            'Run `make book`, or `pip install -e ".[book]"` in the project\'s folder.'
        )


def fetch_packages(folder: Path = HERE) -> None:
    """Install what package-lock.json pins, unless that has been done."""
    done = folder / "node_modules" / f".has-{digest([folder / 'package-lock.json'])}"
    if done.exists():
        return
    npm = shutil.which("npm")
    if npm is None:
        raise PublishError(
            "npm is not installed, and is needed once to fetch KaTeX, reveal.js and the fonts. "
            "It comes with Node.js: `sudo apt install npm` (Debian, Ubuntu), `brew install node` "
            "(macOS) or `conda install -c conda-forge nodejs`."
        )
    command = [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
    if subprocess.run(command, cwd=folder).returncode:
        raise PublishError("`npm ci` failed, as shown above. The first build needs a network.")
    done.touch()


def copy_shared_assets(target: Path) -> None:
    """What the website and the slides both load: mathematics, fonts and sliders."""
    katex = NODE_MODULES / "katex"
    copy(target / "katex", katex / "LICENSE", *katex.glob("dist/katex.min.*"))
    copy(target / "katex" / "fonts", *katex.glob("dist/fonts/*.woff2"))
    for font in FONTS:
        package = NODE_MODULES / "@fontsource" / font
        files = [package / "files" / f"{font}-{style}.woff2" for style in FONT_STYLES]
        copy(target / font, package / "LICENSE", *files)
    shared = ("fonts.css", "shared.css", "mathematics.js", "explorer.js", "icon.svg")
    copy(target, *(ASSETS / name for name in shared))


def copy(folder: Path, *files: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for path in files:
        shutil.copyfile(path, folder / path.name)
