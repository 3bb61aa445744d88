"""What wrote `stored/`, with release 1.0.0 (commit ef16433) on NumPy 1.24. Never run it again."""

import importlib
import inspect
import json
import pickle
from pathlib import Path

STORED = Path(__file__).parent / "stored"
MODULES = (
    "airvent",
    "airvent.modern",
    "flock",
    "flock.design",
    "flock.modern",
    "golden_outputs",
    "mainframe",
)
DOCUMENTED = {
    "airvent.sizing": ["size", "approach_velocity"],
    "flock.modern.formulae": ["in_series", "in_parallel", "overtravel", "pillsbury_time", "damped"],
    "mainframe.intrinsics": ["sqrt", "alog"],
}


def arguments(thing):
    try:
        parameters = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, p.default is p.empty] for p in parameters]


def interface():
    """Each public name and member, with each argument's name, kind, and whether it is required."""
    names = {module: importlib.import_module(module).__all__ for module in MODULES} | DOCUMENTED
    found = {}
    for module, exported in names.items():
        for name in exported:
            thing = getattr(importlib.import_module(module), name)
            found[f"{module}:{name}"] = arguments(thing)
            if inspect.isclass(thing) and not issubclass(thing, Exception):
                for member in vars(thing):
                    if not member.startswith("_"):
                        found[f"{module}:{name}.{member}"] = arguments(getattr(thing, member))
    return found


def flags():
    """Each command's options, with their choices."""
    found = {}
    for package in ("airvent", "flock"):
        program = importlib.import_module(f"{package}.cli").build()
        for name, parser in program.commands.choices.items():
            found[f"{program.parser.prog} {name}"] = {
                flag: list(action.choices or ())
                for action in parser._actions
                for flag in action.option_strings
            }
    return found


def main():
    import program

    for name, content in (("interface", interface()), ("flags", flags())):
        lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in content.items())
        (STORED / f"{name}.json").write_text(f"{{\n{lines}\n}}\n")
    results = program.results(STORED)
    (STORED / "results.pickle").write_bytes(pickle.dumps(results))
    (STORED / "scorecard.pickle").write_bytes(pickle.dumps(program.scorecard()))
    (STORED / "results.json").write_text(
        "{" + ",".join(f'"{name}": {r.to_json()}' for name, r in results.items()) + "}\n"
    )


if __name__ == "__main__":
    main()
