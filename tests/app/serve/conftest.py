"""A server of the test's own, and a browser's page on it."""

import http.client
import json
import os
import re
import shutil
import subprocess

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright
from support import COMMAND

expect.set_options(timeout=30_000)


class Server:
    def __init__(self, folder):
        self.folder, self.port = folder, 0
        self.start()

    def start(self):
        command = [*COMMAND, "serve", "--port", str(self.port), "--no-browser"]
        self._own = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True)
        self.port = int(re.search(r":(\d+)/", self._own.stdout.readline())[1])
        self.process, self.address = psutil.Process(self._own.pid), f"http://127.0.0.1:{self.port}/"

    def end(self):
        with self._own:
            self._own.terminate()

    def workers(self):
        return [own for own in self.process.children(recursive=True) if own.status() != psutil.STATUS_ZOMBIE]

    def ask(self, path, data=None, **headers):
        """The status and the body."""
        link = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        link.request(
            "GET" if data is None else "POST",
            path,
            data and json.dumps(data),
            {"Content-Type": "application/json", **headers},
        )
        answer = link.getresponse()
        return answer.status, answer.read().decode()


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    return tmp_path / "work"


@pytest.fixture
def server(folder):
    yield (own := Server(folder))
    own.end()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as driver:
        flags = ["--enable-unsafe-swiftshader", "--disable-quic"] + ["--no-sandbox"] * (os.geteuid() == 0)
        yield driver.chromium.launch(executable_path=shutil.which("chromium"), args=flags)


@pytest.fixture
def page(browser, server):
    """No script may fail, and nothing may be asked of any other address."""
    with browser.new_context() as context:
        page, errors = context.new_page(), []
        page.on(
            "console",
            lambda own: own.type == "error" and "Failed to load" not in own.text and errors.append(own.text),
        )
        page.on("pageerror", errors.append)
        page.on(
            "request", lambda own: own.url.startswith((server.address, "data:")) or errors.append(own.url)
        )
        page.goto(server.address)
        yield page
        assert not errors
