"""What differs between two states of a study: in results, rows, words and records."""
