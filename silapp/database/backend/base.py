import selectors
from typing import Any

from django.db.backends.postgresql import base

from silapp.database import embedded

# Neither needs a descriptor of its own, as the default does.
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)


class DatabaseWrapper(base.DatabaseWrapper):
    def get_connection_params(self) -> dict[str, Any]:
        """Starts the embedded server at the first connection, so commands that need none never wait for it."""
        own = embedded.connection_parameters() if self.settings_dict.get("IS_EMBEDDED") else {}
        return {**super().get_connection_params(), **own}

    def is_usable(self) -> bool:
        """Asked before every request. A server that has hung up, or failed the keepalive, leaves something to read."""
        if self.connection is not None and not (self.connection.closed or self.errors_occurred):
            with _Selector() as selector:
                selector.register(self.connection.fileno(), selectors.EVENT_READ)
                if not selector.select(0):
                    return True
        return super().is_usable()
