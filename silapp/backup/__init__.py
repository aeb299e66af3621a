"""The whole installation in one encrypted file."""
