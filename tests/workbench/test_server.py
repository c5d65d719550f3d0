"""Who is let in, and what is refused. Every request goes to the server that the test started."""

import asyncio
import json
import socket
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
import uvicorn

from takeapart.formats.files import MOST_BYTES
from takeapart.workbench.open_file import Source
from tests.support.workbench import at_rest, served

ROUTES = [("GET", "/"), ("GET", "/news"), ("GET", "/download/product.json"), ("POST", "/do/stop"), ("GET", "/other")]


@pytest.fixture(scope="module")
def workbench():
    with served() as workbench:
        workbench.session.open(Source("example:drill"))
        at_rest(workbench.session)
        yield workbench


def request(workbench, method, path, body=None, query=None, **headers):
    address = urlsplit(workbench.address)
    connection = HTTPConnection(address.netloc)
    target = f"{path}{'&' if '?' in path else '?'}{address.query if query is None else query}"
    connection.request(method, target, body, {key.replace("_", "-"): value for key, value in headers.items()})
    response = connection.getresponse()
    answer = response.status, response.read().decode()
    connection.close()
    return answer


@pytest.mark.parametrize(("method", "path"), ROUTES)
def test_nobody_else_gets_in(workbench, method, path):
    port = urlsplit(workbench.address).port
    strangers = [
        *({"query": query} for query in ("", "secret=", "secret=wrong", "secret=%C3%A9")),
        *({"Host": host} for host in (f"example.com:{port}", f"127.0.0.1.example.com:{port}", "127.0.0.1:1")),
        *({"Origin": origin} for origin in ("http://example.com", "null", "http://127.0.0.1:1")),
    ]
    for stranger in strangers:
        status, text = request(workbench, method, path, "{}", **stranger)
        assert (status, "drill" in text, urlsplit(workbench.address).query in text) == (403, False, False)
    own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
    assert request(workbench, method, path, "{}", **own)[0] == (404 if path == "/other" else 200)


def test_an_upload_is_refused_by_its_length_before_it_is_sent(workbench):
    status, text = request(workbench, "POST", "/upload/parts?name=a.csv", Content_Length=str(MOST_BYTES + 1))
    assert (status, "256 MB" in text) == (413, True)
    assert request(workbench, "POST", "/upload/parts?name=a.csv", Transfer_Encoding="chunked")[0] == 411


@pytest.mark.parametrize(
    ("action", "body"),
    [
        ("example", '{"name": "../examples/drill"}'),
        ("ask", '{"key": "method", "value": 1}'),
        ("ask", '{"key": "within", "value": -1}'),
        ("ask", '{"key": "within", "value": NaN}'),
        ("ask", '{"session": 1}'),
        ("mark", '{"name": "case", "mark": "done"}'),
        ("pick", '{"rule": "best"}'),
        ("undo", '{"kept": -1}'),
        ("undo", "[]"),
        ("undo", "{"),
        ("open", "{}"),
        ("enter", '{"key": "cycle_time", "text": "0"}'),
        ("enter", '{"key": "confidence", "text": "100"}'),
        ("enter", '{"key": "seed", "text": "1"}'),
        ("move", '{"part": "case", "station": 1}'),
        ("mend", '{"file": "old", "number": 0}'),
        ("record", '{"event": "stuck", "step": "screws", "name": "motor"}'),
        ("resume", '{"key": ".."}'),
        ("delete", '{"key": ".."}'),
    ],
)
def test_a_wrong_request_changes_nothing(workbench, action, body):
    before = workbench.session.state
    status, text = request(workbench, "POST", f"/do/{action}", body)
    assert (status, list(json.loads(text))) == (400, ["error"])
    assert workbench.session.state is before


def test_a_program_for_the_first_release_still_works():
    with served() as workbench:

        def do(action, **arguments):
            assert request(workbench, "POST", f"/do/{action}", json.dumps(arguments))[0] == 200
            at_rest(workbench.session)
            return json.loads(request(workbench, "GET", "/news")[1])

        request(workbench, "POST", "/upload/parts?name=a.csv", "id,Zz,revenue\nlid,1,1\nfan,2,3\ncoil,4,5\n")
        request(workbench, "POST", "/upload/links?name=b.csv", "from,to\nlid,fan\nlid,coil\n")
        assert do("column", header="Zz", field="time")["file"]["product"]["linked"] == 2
        assert do("ask", key="within", value=5)["before"] == {"profit": 9, "time": 7}
        assert do("mark", name="fan", mark="require")["question"]["require"] == ["fan"]
        assert do("record", event="done", step="lid", name="lid")["log"] == [["done", "lid"]]
        assert do("undo", kept=0)["log"] == []
        assert do("clear")["question"]["within"] is None
        news = do("pick", rule="fastest")
        assert (news["chosen"], news["front"]["status"], news["rule"]["name"]) == (0, "optimal", "fastest")
        assert news.keys() >= {"revision", "progress", "failure", "remarks", "command", "fileKey", "frontKey"}
        assert news["front"].keys() >= {"final", "verdict", "message", "whatIfs", "content", "earlier"}
        assert json.loads(request(workbench, "GET", "/download/result.json")[1])["plans"][-1]["profit"] == 9
        assert do("drop-links")["file"]["options"]["links"] is None


def test_the_name_of_an_upload_is_no_path(tmp_path):
    (tmp_path / "own.csv").write_text("id,time\nprivate,1\n")
    with served() as workbench:
        request(workbench, "POST", f"/upload/parts?name={tmp_path / 'own.csv'}", "id,time\nsent,1\n")
        source = workbench.session.state.opened.source
        assert (source.name, source.followed, workbench.session.state.product.parts[0].id) == ("own.csv", [], "sent")


def test_a_connection_that_drops_as_it_is_accepted_does_not_stop_the_server(monkeypatch):
    """It would under the Proactor loop, which uvicorn takes on Windows if it is left to choose."""
    loops, drops, startup, accept = [], [ConnectionResetError()], uvicorn.Server.startup, socket.socket.accept

    async def noting_the_loop(server, sockets):
        loops.append(asyncio.get_running_loop())
        await startup(server, sockets)

    def dropping_once(listener):
        if drops:
            raise drops.pop()
        return accept(listener)

    monkeypatch.delattr(uvicorn.Server, "run")
    monkeypatch.setattr(uvicorn.Server, "startup", noting_the_loop)
    monkeypatch.setattr(socket.socket, "accept", dropping_once)
    with served() as workbench:
        assert request(workbench, "GET", "/news")[0] == 200
    assert (drops, isinstance(loops[0], asyncio.SelectorEventLoop)) == ([], True)
