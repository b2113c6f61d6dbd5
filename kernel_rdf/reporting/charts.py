"""Charts as inline SVG. Lengths are percentages, so that a chart fits any width and its text keeps its size."""

from collections.abc import Mapping

from kernel_rdf.errors.problems import counted
from kernel_rdf.reporting.wording import decade_name, year_name

_MOST_DECADES = 60
_MOST_LABELS = 7
_TOP, _BASE, _HEIGHT = 22, 182, 206


def bar(total: int, filled: int, explained: int = 0) -> str:
    """A bar to stand beside its numbers, which a screen reader reads instead."""
    first, second = (100 * count / (total or 1) for count in (filled, explained))
    return (
        '<svg class="bar" width="100%" height="12" aria-hidden="true"><rect class="track" width="100%" height="12"/>'
        f'<rect class="filled" width="{first:.2f}%" height="12"/>'
        f'<rect class="explained" x="{first:.2f}%" width="{second:.2f}%" height="12"/></svg>'
    )


def decade_chart(decades: Mapping[int, int]) -> str:
    """A column for each decade. A few stray dates must not squeeze the rest, so they are named below the chart."""
    reach = range(0, 10 * _MOST_DECADES, 10)
    first = max(decades, key=lambda start: sum(decades.get(start + step, 0) for step in reach))
    shown = range(first, max(start for start in decades if start - first in reach) + 10, 10)
    peak = max(shown, key=lambda start: decades.get(start, 0))
    width = 100 / max(len(shown), 5)
    every = next(step for step in (10, 20, 50, 100) if len(shown) * 10 <= step * _MOST_LABELS)
    shapes = [f'<line x2="100%" y1="{_BASE}" y2="{_BASE}"/>']
    for position, start in enumerate(shown):
        middle, count = (position + 0.5) * width, decades.get(start, 0)
        if count:
            height = max(1.5, (_BASE - _TOP) * count / decades[peak])
            shapes.append(
                f'<rect class="filled" x="{middle - 0.42 * width:.2f}%" width="{0.84 * width:.2f}%" '
                f'y="{_BASE - height:.1f}" height="{height:.1f}">'
                f"<title>{decade_name(start)}: {counted(count, 'record')}</title></rect>"
            )
            style = "count" if start == peak or len(shown) <= 10 else "count wide" if len(shown) <= 30 else ""
            if style:
                shapes.append(f'<text class="{style}" x="{middle:.2f}%" y="{_BASE - height - 6:.1f}">{count:,}</text>')
        if start % every == 0:
            shapes.append(f'<text x="{middle:.2f}%" y="{_BASE + 18}">{year_name(start)}</text>')
    summary = f"Records by decade. The fullest is the {decade_name(peak)}, with {counted(decades[peak], 'record')}."
    outside = sum(count for start, count in decades.items() if start not in shown)
    return (
        f'<svg class="chart" width="100%" height="{_HEIGHT}" role="img" '
        f'aria-label="{summary} A table of the numbers follows.">{"".join(shapes)}</svg>'
        + f'<p class="note">Too early or too late for the chart: {counted(outside, "record")}.</p>'
        * bool(outside)
    )
