"""Spreadsheets and delimited text as plain grids of cells. Nothing here imports Django."""
