"""Screening and HAZOP sheets as spreadsheets and as Open-PHA."""
