"""Studies behind the numbers in docs/. Run one from the checkout: `python -m studies.rounding`."""
