from typing import Any

from django.db.backends.postgresql import base

from silapp.database import embedded


class DatabaseWrapper(base.DatabaseWrapper):
    """Starts the embedded server at the first connection, so commands that need none never wait for it."""

    def get_connection_params(self) -> dict[str, Any]:
        return {**super().get_connection_params(), **embedded.connection_parameters()}
