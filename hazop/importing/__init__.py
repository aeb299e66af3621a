"""Brings what hazop.reading found in a file into a study."""
