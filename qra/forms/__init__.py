"""The forms of an off-site risk sheet."""
