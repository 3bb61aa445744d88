"""The figure of a filling or emptying by the modern solver."""

from typing import Any

from flock.modern.solver import LockResult
from flock.plots import history
from mainframe.output import plotting
from mainframe.reading.text_file import PathLike
from mainframe.table import draw


@draw.register
def plot_simulation(result: LockResult, path: PathLike | None = None) -> Any:
    result = result.detailed()
    marked = ("closing begins", "level", "first peak", "canal critical")
    events = {name: time for name, time in result.events.items() if name in marked}
    seconds = 60.0 * result["XT"]
    with plotting.figure(path, 6, f"Modern solver: {result.title}") as panels:
        history(panels, result, events)
        panels[0].plot(seconds, result["ZP"], "--", color="firebrick", linewidth=1, label="pool")
        valves, swing = panels[4:]
        for name in [name for name in result if name.startswith("XBB")]:
            valves.plot(seconds, result[name], label=name if name != "XBB" else None)
        valves.set_ylim(-0.05, 1.05)
        plotting.label(valves, "time (s)", "opening b/B", "Valves")
        late = seconds >= 0.95 * result.events.get("level", 0.0)
        swing.plot(seconds[late], -result["H"][late])
        plotting.limit(swing, 0.0, "level with the pool")
        plotting.events(swing, events)
        plotting.label(swing, "time (s)", f"beyond the pool ({result.units['H']})", "Overtravel")
    return panels[0].figure
