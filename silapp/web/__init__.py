"""Forms, listings, menus and headers that every page uses."""
