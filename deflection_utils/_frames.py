"""Turning a figure into PNG bytes, quickly enough to follow a slider."""

import io
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image


def encode(canvas: FigureCanvasAgg, compression: int = 9) -> bytes:
    """What is on the canvas, with no metadata that could vary from run to run."""
    buffer = io.BytesIO()
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture.save(buffer, format="png", compress_level=compression)
    return buffer.getvalue()


class Frames:
    """One figure, unknown to pyplot, that is cleared and drawn on again and again.

    Layout, ticks and axis labels take most of Matplotlib's time and seldom change, so they are
    kept from frame to frame. That also holds the axes still.
    """

    def __init__(self, figsize: tuple[float, float] | None) -> None:
        self.figure = Figure(figsize=figsize)
        self._canvas = FigureCanvasAgg(self.figure)
        self._labels: list[Any] | None = None
        self._places: list[Any] = []
        self._scales: list[Any] | None = None
        self._backdrop: Any = None

    def png(self, draw: Callable[[Figure], None]) -> bytes:
        for ax in self.figure.axes:
            self.figure.delaxes(ax)  # clear() would rebuild their ticks before dropping them
        self.figure.clear()
        draw(self.figure)
        self._lay_out()
        self._paint()
        return encode(self._canvas, compression=2)

    def _lay_out(self) -> None:
        axes = self.figure.axes
        labels = [(ax.get_xlabel(), ax.get_ylabel(), ax.get_yscale()) for ax in axes]
        if labels != self._labels:
            self.figure.set_layout_engine("constrained")
            self._canvas.draw()
            self._places = [ax.get_position(original=True) for ax in axes]
            self._labels, self._scales = labels, None
        self.figure.set_layout_engine("none")
        for ax, place in zip(axes, self._places, strict=True):
            ax.set_position(place)
            ax.apply_aspect()

    def _paint(self) -> None:
        renderer = self._canvas.get_renderer()
        framed = [ax for ax in self.figure.axes if ax.axison and ax.name == "rectilinear"]
        scales = [_scales_of(ax) for ax in framed]
        if scales != self._scales:
            renderer.clear()
            self.figure.patch.draw(renderer)
            for ax in framed:
                for part in (ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values()):
                    part.draw(renderer)
            self._backdrop, self._scales = renderer.copy_from_bbox(self.figure.bbox), scales
        renderer.restore_region(self._backdrop)
        for ax in framed:
            ax.set_axis_off()
        self.figure.patch.set_visible(False)
        try:
            self.figure.draw(renderer)
        finally:
            self.figure.patch.set_visible(True)
            for ax in framed:
                ax.set_axis_on()


def _scales_of(ax: Axes) -> list[Any]:
    """All that the backdrop of `ax` shows, in a form that can be compared."""
    seen: list[Any] = [ax.viewLim.bounds, ax.get_position().bounds, ax.get_facecolor()]
    for axis in (ax.xaxis, ax.yaxis):
        ticks = list(axis.get_majorticklocs())
        seen += [axis.get_scale(), ticks, axis.get_major_formatter().format_ticks(ticks)]
    return seen
