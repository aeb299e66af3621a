"""Work that is too slow for a request."""
