"""Letting nobody in but the user who started the server."""

import secrets

from starlette.datastructures import Headers, MutableHeaders, QueryParams
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_REFUSAL = "This address is old or cut short. Start the workbench again, or open the whole address that it printed."
# The address holds the secret, and the answers hold the user's data.
_HEADERS = {"Cache-Control": "no-store", "Referrer-Policy": "same-origin", "X-Content-Type-Options": "nosniff"}


class Guard:
    """The secret keeps out other users of the machine. `Host` and `Origin` keep out other sites in the browser.

    The secret travels in the address and not in a cookie, which a browser would hand to every port of the machine.
    """

    def __init__(self, app: ASGIApp, secret: str, port: int) -> None:
        self._app, self._secret = app, secret.encode()
        # A browser leaves out the port that is usual for HTTP.
        ports = [f":{port}", ""] if port == 80 else [f":{port}"]
        self._hosts = {name + each for name in ("127.0.0.1", "localhost") for each in ports}
        self.admitted = 0  # requests so far

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        app: ASGIApp = PlainTextResponse(_REFUSAL, 403)
        if self._admits(scope):
            app = self._app
            self.admitted += 1
        await app(scope, receive, send_with_headers)

    def _admits(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host, given = headers.get("host"), QueryParams(scope["query_string"]).get("secret", "")
        at_home = host in self._hosts and all(origin == f"http://{host}" for origin in headers.getlist("origin"))
        return at_home and secrets.compare_digest(given.encode(), self._secret)
