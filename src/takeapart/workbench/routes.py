"""The routes between the page and the session."""

import json
import secrets
from decimal import Decimal
from pathlib import PureWindowsPath
from threading import Event
from typing import Any

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from takeapart.formats.files import MOST_BYTES, TOO_LARGE
from takeapart.model.errors import InputError, TakeapartError
from takeapart.workbench.actions import act, receive
from takeapart.workbench.downloads import download
from takeapart.workbench.open_file import fault
from takeapart.workbench.page import page_html
from takeapart.workbench.panels import PANELS
from takeapart.workbench.session import Session
from takeapart.workbench.updates import news

# A page that waits for news holds a thread, also after it has been closed, so it asks anew this often.
PATIENCE = 5.0
# Far more than the longest id or header.
MOST_ACTION_BYTES = 2**20
# Nothing runs but the page's own script, and nothing is fetched from anywhere else.
_POLICY = (
    "default-src 'none'; script-src 'nonce-{}'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


def application(session: Session, quitting: Event) -> Starlette:
    routes = [
        Route("/", _page),
        Route("/news", _news),
        Route("/panel/{name}", _panel),
        Route("/do/quit", _quit, methods=["POST"]),
        Route("/do/{action}", _action, methods=["POST"]),
        Route("/upload/{role}", _upload, methods=["POST"]),
        Route("/download/{what}.{kind}", _download),
    ]
    refusals = dict.fromkeys((TakeapartError, HTTPException, ClientDisconnect, Exception), _refusal)
    app = Starlette(routes=routes, exception_handlers=refusals)
    app.state.session, app.state.quitting = session, quitting
    return app


def _session(request: Request) -> Session:
    session: Session = request.app.state.session
    return session


def _page(_: Request) -> Response:
    nonce = secrets.token_urlsafe()
    return HTMLResponse(page_html(nonce), headers={"Content-Security-Policy": _POLICY.format(nonce)})


def _news(request: Request) -> Response:
    """Answers as soon as the state is newer than the one that the page has."""
    query = request.query_params
    try:
        revision = int(query.get("after", -1))
    except ValueError:
        raise InputError("after: expected a revision.") from None
    state = _session(request).newer_than(revision, PATIENCE)
    return _json(news(state, query.get("file", ""), query.get("front", "")))


def _panel(request: Request) -> Response:
    if (name := request.path_params["name"]) not in PANELS:
        raise HTTPException(404)
    return _json(PANELS[name](_session(request), request.query_params))


def _quit(request: Request) -> Response:
    request.app.state.quitting.set()
    return _json({"revision": _session(request).state.revision})


async def _action(request: Request) -> Response:
    body = await _body(request, MOST_ACTION_BYTES, "The request is too large.")
    try:
        arguments = json.loads(body, parse_float=Decimal)
    except (ValueError, RecursionError):
        arguments = None
    if not isinstance(arguments, dict):
        raise InputError("expected a JSON object.")
    await run_in_threadpool(act, _session(request), request.path_params["action"], arguments)
    return _json({"revision": _session(request).state.revision})


async def _upload(request: Request) -> Response:
    """The name only labels the file, and its ending says how to read it."""
    session, name = _session(request), PureWindowsPath(request.query_params.get("name", "")).name
    if not name or request.path_params["role"] not in ("parts", "links", "times"):
        raise HTTPException(404)
    content = await _body(request, MOST_BYTES, f"The file {TOO_LARGE}")
    if not content.strip():
        raise InputError(f"{name} is empty.")
    await run_in_threadpool(receive, session, request.path_params["role"], name, content)
    return _json({"revision": session.state.revision})


def _download(request: Request) -> Response:
    content = download(_session(request).state, request.path_params["what"], f".{request.path_params['kind']}")
    if content is None:
        raise HTTPException(404, "There is no such thing to download yet.")
    return Response(content, media_type="application/octet-stream")


async def _body(request: Request, most: int, too_large: str) -> bytes:
    """Refused by its stated length, before any of it is read. The server passes on no more than that length."""
    length = request.headers.get("content-length", "")
    if not length.isdecimal() or "transfer-encoding" in request.headers:
        raise HTTPException(411)
    if int(length) > most:
        raise HTTPException(413, too_large)
    return await request.body()


def _refusal(_: Request, error: Exception) -> Response:
    if isinstance(error, HTTPException):
        return _json({"error": error.detail}, error.status_code)
    if isinstance(error, TakeapartError | ClientDisconnect):
        return _json({"error": str(error)}, 400)
    return _json({"error": fault("That", error)}, 500)


def _json(data: dict[str, Any], status: int = 200) -> Response:
    text = json.dumps(data, default=_simple, separators=(",", ":"))
    return Response(text, status, media_type="application/json")


def _simple(value: Any) -> object:
    """A decimal or a frozen mapping, as JSON has them."""
    return float(value) if isinstance(value, Decimal) else dict(value)
