"""Outside models, held against ours."""
