from django.test import Client

from silapp.api.models import Token


def secret_of(user, may_write=True):
    token = Token(user=user, name="Maintenance system", may_write=may_write)
    secret = token.make_secret()
    token.save()
    return secret


class Caller:
    """Calls the API as another program does, with no session and no CSRF token."""

    def __init__(self, user=None, secret="", **options):
        secret = secret_of(user, **options) if user else secret
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"} if secret else {})

    def call(self, method, path, body=None):
        sent = {} if method == "get" else {"data": {} if body is None else body, "content_type": "application/json"}
        return getattr(self.client, method)("/api/v1/" + path.removeprefix("/api/v1/"), **sent)

    def get(self, path):
        response = self.call("get", path)
        assert response.status_code == 200, response.content
        return response.json()
