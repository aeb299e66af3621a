import gc
import os

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Commands under test must buffer their output as they do for users.
os.environ.pop("PYTHONUNBUFFERED", None)

pytest_plugins = ["tests.support.plants", "tests.support.sheets", "tests.support.browser", "tests.support.logins"]


def pytest_collection_finish() -> None:
    """As the command does. The collector would otherwise walk every imported module again and again."""
    gc.set_threshold(100_000, 20, 20)
    gc.freeze()
