"""Users and their roles per plant."""
