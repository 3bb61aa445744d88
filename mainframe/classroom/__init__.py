"""The classroom page, saved or live. Python computes every number; `front/` only draws."""
