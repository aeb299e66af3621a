"""The sheet of the smaller methods, one assessment to a row."""
