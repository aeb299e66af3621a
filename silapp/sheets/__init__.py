"""What all kinds of sheet share: registration, data, the grid and its editing."""
