"""Pure calculations. Nothing here imports Django."""
