"""The verification as a sheet in a study."""
