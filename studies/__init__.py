"""Studies behind the figures in docs/. Run one from the checkout: `python -m studies.rounding`."""
