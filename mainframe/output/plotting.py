"""What every plot shares. matplotlib is imported only when a figure is drawn."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from mainframe.errors import InputError
from mainframe.output import files
from mainframe.reading import text_file
from mainframe.table import Column, Result

FORMATS = ("png", "svg", "pdf")
MOST_POINTS = 20_000
MOST_CURVES = 8


def file_format(path: text_file.PathLike) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in FORMATS:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    return suffix


@contextmanager
def figure(path: text_file.PathLike | None, panels: int, title: str) -> Iterator[list[Any]]:
    """Axes to draw on, two to a row. Any file is written, whole, when the block ends."""
    kind = None if path is None else file_format(path)
    from mainframe.output import sheet

    across = min(panels, 2)
    down = math.ceil(panels / across)
    with sheet.drawing:
        page: Any = sheet.Sheet(
            figsize=(5.6 * across + 0.4, 3.7 * down + 0.4), layout="constrained"
        )
        page.get_layout_engine().set(h_pad=0.08)
        page.suptitle(title.strip(), parse_math=False)
        all_axes = [page.add_subplot(down, across, number + 1) for number in range(panels)]
        yield all_axes
        for axes in all_axes:
            axes.grid(alpha=0.25)
            if axes.get_yscale() == "linear":
                axes.ticklabel_format(axis="y", useOffset=False)
            sheet.legend_below(axes)
            sheet.raise_event_names(axes)
        if path is not None:
            with files.replacing(path) as file:
                page.savefig(file, format=kind, dpi=100)


def label(axes: Any, x: str, y: str, title: str = "") -> None:
    axes.set(xlabel=x, ylabel=y)
    axes.set_title(title, fontsize="medium", loc="left")


def caption(name: str, column: Column) -> str:
    return f"{name} ({column.unit})" if column.unit else name


def dots(axes: Any, x: Sequence[float], y: Sequence[float], name: str | None = None) -> None:
    """Published values, over the curves."""
    axes.plot(x, y, "o", color="black", markersize=2.5, label=name, zorder=5)


def limit(axes: Any, value: float, name: str) -> None:
    axes.axhline(value, color="firebrick", linestyle="--", linewidth=1, label=name)


def events(axes: Any, times: Mapping[str, float | None]) -> None:
    """A dotted line at each event that has a time, named above the axes."""
    from mainframe.output.sheet import EVENT

    for name, time in times.items():
        if time is not None:
            axes.axvline(time, color="grey", linestyle=":", linewidth=1)
            axes.annotate(
                name,
                (time, 1.0),
                xycoords=("data", "axes fraction"),
                xytext=(2.0, 2.0),
                textcoords="offset points",
                va="bottom",
                fontsize="x-small",
                color="dimgrey",
                gid=EVENT,
            )


def plot_sweep(
    result: Result,
    path: text_file.PathLike,
    varied: Sequence[str],
    outputs: Sequence[str],
    limits: Mapping[str, tuple[float, str]],
    sound: Sequence[str],
) -> None:
    """Each output against the first varied field; a second with few values gives one curve each."""
    stride = max(1, result.rows // MOST_POINTS)
    data = {name: result[name].flat[::stride] for name in (*varied, *outputs, "status")}
    x, good = data[varied[0]], np.isin(data["status"], sound)
    groups = {"": np.ones(x.size, bool)}
    if len(varied) == 2 and (levels := np.unique(data[varied[1]])).size <= MOST_CURVES:
        groups = {f"{varied[1]} = {level:g}": data[varied[1]] == level for level in levels}
    joined = len(varied) == 1 or "" not in groups
    with figure(path, len(outputs), f"Sweep of {result.rows:,} cases") as panels:
        for axes, output in zip(panels, outputs, strict=True):
            for name, members in groups.items():
                order = np.argsort(x[members])
                y = np.where(good, data[output], np.nan)[members][order]
                style = ".-" if joined else "."
                axes.plot(x[members][order], y, style, markersize=4, label=name or None)
            if not good.all():
                floor = np.full(np.count_nonzero(~good), 0.03)
                on_floor = axes.get_xaxis_transform()
                axes.plot(x[~good], floor, "rx", transform=on_floor, label="failed case")
            if output in limits:
                limit(axes, *limits[output])
            column = result.glossary[output]
            x_label = caption(varied[0], result.glossary[varied[0]])
            label(axes, x_label, caption(output, column), column.description)
