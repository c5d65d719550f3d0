"""Starting and ending the workbench."""

import re
import signal
import socket
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

from tests.support.processes import COMMAND, PATIENCE, posix_only, python


@posix_only
def test_the_first_line_holds_the_address_and_ctrl_c_ends_it_quietly(here):
    Path("parts.csv").write_text("id,Stopwatch\nlid,1\n")
    command = [*COMMAND, "serve", "parts.csv", "--no-browser", "--column", "Stopwatch=time"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        try:
            host, query = re.search(r"http://(127\.0\.0\.1:\d+)/(\?\S{30,})$", server.stdout.readline()).groups()
            connection = HTTPConnection(host)
            connection.request("GET", f"/news{query}")
            assert '"problemCount":0' in connection.getresponse().read().decode()
            # A page always has a request open.
            connection.request("GET", f"/news{query}&after=1000000")
        finally:
            server.send_signal(signal.SIGINT)
        assert server.wait(PATIENCE) == 130
        assert server.stderr.read() == "Leave this running while you work. Ctrl-C ends it.\n"
        connection.close()


def test_a_port_in_use_and_a_wrong_name_are_refused(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, out, err = cli("serve", "--no-browser", "--port", port)
    assert (code, out, f"--port: {port} is in use" in err) == (2, "", True)
    assert cli("serve", "--no-browser", "nowhere.csv") == (2, "", "error: nowhere.csv: no such file.\n")


def test_quit_ends_the_command_and_a_log_gives_the_times(here):
    Path("parts.csv").write_text("id,revenue\nlid,1\n")
    Path("log.csv").write_text("step,time (s)\nlid,7\n")
    command = [*COMMAND, "serve", "parts.csv", "--no-browser", "--times", "log.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            host, query = re.search(r"http://(.+)/(\?\S+)$", server.stdout.readline()).groups()
            with closing(HTTPConnection(host)) as connection:
                connection.request("GET", f"/download/product.json{query}")
                assert '"time": 7' in connection.getresponse().read().decode()
                connection.request("POST", f"/do/quit{query}", "{}")
                assert connection.getresponse().status == 200
            assert server.wait(PATIENCE) == 0
        finally:
            server.kill()


def test_without_a_terminal_it_opens_a_browser_and_ends_once_no_page_is_heard_from(here):
    code = """
import pathlib, sys, webbrowser
from takeapart.workbench import launcher
sys.stdout = sys.stderr = None
webbrowser.open = pathlib.Path("opened").write_text
launcher.UNSEEN_FOR = 0.3
launcher.main()
"""
    assert python(code).returncode == 0
    assert Path("opened").read_text().startswith("file:")
