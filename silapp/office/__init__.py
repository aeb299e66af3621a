"""Excel, CSV and Word, for every kind of sheet."""
