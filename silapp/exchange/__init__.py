"""A whole study as JSON, out of one installation and into another."""
