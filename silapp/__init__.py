"""What every method shares: people, plants, studies and the record."""

__version__ = "0.1.0"

# In the order of the work, which is also the order of sheets in menus.
METHOD_APPS = ("hazop", "lopa", "verification", "qra")

# The Django apps among and inside them. Each may have `registration`, `urls` and `examples` modules.
SHEET_APPS = ("hazop", "lopa", "lopa.trees", "verification", "qra")
