"""Reading users' files: text, TOML cases, tables and their units."""
