"""Off-site risk."""
