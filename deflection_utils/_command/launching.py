"""Open JupyterLab on a copy of the book."""

import os
from pathlib import Path


def launch(folder: Path) -> None:
    """Serve `folder` until the reader stops it, with Jupyter's own token and loopback defaults."""
    # In this process, Jupyter gets Ctrl-C directly, and its kernels get this Python.
    from jupyterlab.labapp import LabApp

    flags = [
        f"--ServerApp.root_dir={folder.resolve()}",
        "--LabApp.default_url=/lab/tree/index.ipynb",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--allow-root")  # as in a container
    LabApp.launch_instance(flags)
