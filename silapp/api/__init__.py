"""The API under /api/v1/. A method app adds routes from a module named `api` that has a `router`."""
