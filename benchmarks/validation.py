"""What judging our own solver costs, with warm caches: `python -m benchmarks.validation`."""

from benchmarks import measuring


def main() -> None:
    measuring.heading()
    for package, deck in (("flock", "millers-ferry"), ("airvent", "morrow-point")):
        validate = measuring.command(f"{package} validate")
        simulate = measuring.command(f"{package} simulate {deck}")
        validate()  # compiles what is not yet on disk
        ours, one = measuring.paired(validate, simulate)
        measuring.at_most(f"{package}: validate against simulate", ours / one, 3.0, f"{ours:.1f} s")


if __name__ == "__main__":
    main()
