"""The sheet of SafeProd's risk graph matrix."""
