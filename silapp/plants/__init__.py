"""Plants, their registers and their calibrations."""
