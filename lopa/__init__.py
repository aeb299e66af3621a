"""Detailed analysis and the other ways to set a SIL."""
