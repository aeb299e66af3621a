"""A SIF in operation: its proof tests, demands and failures."""
