"""The pages for these methods' part of a calibration."""
