"""Screening (Grovanalys) and extended HAZOP."""
