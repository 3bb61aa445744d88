"""The figure that every plot returns, with its legends and event names outside the axes."""

import io
import math
import threading
from typing import Any

from matplotlib.figure import Figure
from matplotlib.textpath import TextToPath
from matplotlib.transforms import offset_copy

EVENT = "event"  # the gid of an event's name
LINE = 10.0  # points between rows of event names
NARROWEST = 300.0  # points: the least width of a panel's axes

# matplotlib shares its fonts and its parser between figures, and swaps the warning filters.
drawing = threading.RLock()


class Sheet(Figure):
    """A matplotlib figure that shows itself in a notebook, with no need of pyplot."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with drawing:
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()


def legend_below(axes: Any) -> None:
    names = axes.get_legend_handles_labels()[1]
    if not names:
        return
    under_the_label = offset_copy(axes.transAxes, axes.figure, y=-36.0, units="points")
    options = {"fontsize": "small", "frameon": False, "borderaxespad": 0.0, "columnspacing": 1.2}
    placing = {"loc": "upper center", "bbox_to_anchor": (0.5, 0.0)}
    for rows in range(1, len(names) + 1):
        columns = math.ceil(len(names) / rows)
        legend = axes.legend(ncols=columns, bbox_transform=under_the_label, **placing, **options)
        if legend.get_window_extent().width * 72.0 / axes.figure.dpi <= NARROWEST + 40.0:
            return


def raise_event_names(axes: Any) -> None:
    """Put each name at the top of its line, above any that it would cover, and under the title."""
    axes.get_xlim()  # settles the scale
    to_share = axes.transScale + axes.transLimits
    flags = []
    for text in axes.texts:
        if text.get_gid() == EVENT:
            width = TextToPath().get_text_width_height_descent(
                text.get_text(), text.get_fontproperties(), False
            )[0]
            share = to_share.transform((text.xy[0], axes.get_ylim()[1]))[0]
            if 0.0 <= share <= 1.0:
                flags.append((share * NARROWEST, width + 6.0, text))
    if not flags:
        return
    beyond_right = max(place + width - NARROWEST for place, width, _ in flags)
    side = -1 if beyond_right > max(0.0, *(width - place for place, width, _ in flags)) else 1
    flown: list[tuple[float, int]] = []
    for place, width, text in sorted(flags, key=lambda flag: -side * flag[0]):
        row = max((row + 1 for other, row in flown if abs(other - place) < width), default=0)
        flown.append((place, row))
        text.set(position=(2.0 * side, 2.0 + row * LINE), ha="left" if side > 0 else "right")
        pole = {"arrowstyle": "-", "color": "grey", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
        top = {"xytext": (0.0, (row + 1) * LINE), "textcoords": "offset points"}
        axes.annotate("", text.xy, xycoords=text.xycoords, arrowprops=pole, **top)
    pad = 7.0 + LINE * (1 + max(row for _, row in flown))
    axes.set_title(axes.get_title("left"), fontsize="medium", loc="left", pad=pad)
