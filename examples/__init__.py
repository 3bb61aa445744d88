"""Outside models, compared with ours."""
