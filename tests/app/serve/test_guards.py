"""Whom the page's server answers, and which files it reaches."""

import json
import mimetypes
import os
import re
import socket
import sys

import psutil
import pytest
from support import SCENARIOS

from impactsim.app.serve import guards
from impactsim.app.serve.results import store_record
from impactsim.app.serve.server import make_app
from impactsim.app.serve.workplace import Workplace

CAR = (SCENARIOS / "car.yaml").read_text(encoding="utf-8")


def test_the_guards(server, folder):
    listening = [link for link in psutil.net_connections() if link.status == psutil.CONN_LISTEN]
    assert {link.laddr.ip for link in listening if link.pid == server.process.pid} == {"127.0.0.1"}
    saving = {"name": "a.yaml", "text": CAR}
    assert server.ask("/", Host=f"example.org:{server.port}")[0] == 403
    for header in ({"Origin": "http://example.org"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}):
        assert server.ask("/api/save", saving, **header)[0] == 403
    assert server.ask("/api/open", {}, **{"Content-Length": "5000001"})[0] == 413
    assert not list(folder.iterdir())
    assert [json.loads(server.ask("/api/save", saving)[1])["saved"] for _ in range(2)] == [True, False]


def test_nothing_outside_the_folder_is_read_or_written(server, folder):
    (secret := folder.parent / "other.yaml").write_text("time [ms],force [kN]\n0,0\n5,777\n10,0\n")
    (folder / "results").mkdir()
    for link in ("link.yaml", "results/link.html"):
        (folder / link).symlink_to(secret)
    for name in ("../other.yaml", str(secret), "link.yaml"):
        assert server.ask("/api/open", {"name": name})[0] in (400, 403)
        assert server.ask("/api/save", {"name": name, "text": "x", "replace": "yes"})[0] in (400, 403)
        text = re.sub("vehicle: {.*?}", f"pulse: {{table: {name}}}", CAR)
        assert "outside the working folder" in server.ask("/api/view", {"text": text})[1]
        assert server.ask("/api/start", {"command": "assess", "text": text})[0] == 400
    for path in ("/results/../../other.yaml", "/results/%2e%2e/%2e%2e/other.yaml", "/results/link.html"):
        assert server.ask(path)[0] in (403, 404)
    assert "777" in secret.read_text()


@pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="only root can act as another user")
def test_another_user_is_refused_and_the_owners_programs_are_not(server):
    os.seteuid(65534)
    try:
        status, body = server.ask("/api/state")
    finally:
        os.seteuid(0)
    assert status == 403 and "only the user who started it" in body
    assert server.ask("/api/state")[0] == 200


@pytest.mark.parametrize("is_the_owners", [guards.is_the_owners, guards._is_held_by_the_owner])
def test_a_connection_that_nobody_holds_is_not_the_owners(is_the_owners):
    with socket.create_server((guards.ADDRESS, 0)) as listener:
        with socket.create_connection(listener.getsockname()) as own:
            ends = own.getsockname(), listener.getsockname()
            assert is_the_owners(*ends)
        assert not is_the_owners(*ends)


def test_port_80_and_a_wrong_type_for_scripts(folder):
    mimetypes.add_type("text/plain", ".js")  # as some programs leave it in the registry of Windows
    with (
        make_app(Workplace(folder))
        .test_client()
        .get("/static/page.js", base_url="http://localhost") as answer
    ):
        assert (answer.status_code, answer.mimetype) == (200, "text/javascript")


def test_a_job_whose_server_was_killed_has_failed(folder):
    (result := folder / "results/assess-0").joinpath("input").mkdir(parents=True)
    store_record(result, command="assess", started=1.0, outcome="running")
    job = Workplace(folder).state()["job"]
    assert (job["outcome"], job["running"]) == ("failed", False) and "server ended" in job["lines"][0]
