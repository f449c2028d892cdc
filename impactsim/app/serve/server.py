"""The page's server. It is for one user on their own machine, and answers nobody else."""

import hashlib
import logging
import os
import re
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

import flask
from flask import abort, request
from werkzeug.exceptions import HTTPException
from werkzeug.serving import make_server
from werkzeug.utils import secure_filename

from impactsim.app import EXAMPLES
from impactsim.app.serve import form
from impactsim.app.serve.editing import with_value
from impactsim.app.serve.jobs import RESULTS, Job, finished_results
from impactsim.base import limits, working_folder
from impactsim.base.errors import InputError
from impactsim.base.folder import write_atomically, writing_to
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.text import decoded, read_text

ADDRESS = "127.0.0.1"
LARGEST_UPLOAD = 5_000_000  # bytes
_POLICY = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
)
_SCENARIO_NAME = re.compile(r"[^\W_][^\\/:*?\"<>|\x00-\x1f]{0,100}\.ya?ml", re.I)


def _refuse_strangers() -> None:
    """Any site that the user visits can make their browser call this machine."""
    port = request.environ["SERVER_PORT"]
    if request.headers.get("Host") not in (f"{ADDRESS}:{port}", f"localhost:{port}"):
        abort(403, f"This page answers only as http://{ADDRESS}:{port}")
    foreign = (
        request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
    )
    if foreign or request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
        abort(403, "Only the page itself may ask this")
    if (request.content_length or 0) > LARGEST_UPLOAD:
        abort(413, f"This is larger than the limit of {LARGEST_UPLOAD / 1e6:g} MB")


def _with_policy(response: flask.Response) -> flask.Response:
    is_report = request.path.startswith(f"/{RESULTS}/")  # it has a policy of its own, and is shown in a frame
    response.headers["Content-Security-Policy"] = "frame-ancestors 'self'" if is_report else _POLICY
    response.headers["X-Content-Type-Options"], response.headers["Cache-Control"] = "nosniff", "no-store"
    return response


def _given(name: str, default: str | None = None) -> str:
    """One text of a request, which is JSON or a form."""
    sent = request.get_json() if request.is_json else request.form
    value = sent.get(name, default) if hasattr(sent, "get") else None
    if not isinstance(value, str):
        abort(400, f"`{name}` is missing")
    return value


def _scenario_text() -> str:
    text = _given("text").encode(errors="replace")
    if len(text) > limits.SCENARIO_BYTES:
        abort(413, f"The scenario is larger than the limit of {limits.SCENARIO_BYTES / 1000:g} kB")
    return decoded(text, "scenario")


class Workplace:
    """What the page can ask for, all of it within one folder."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._lock = folder.resolve(), threading.Lock()
        self.job: Job | None = None

    def _inside(self, *names: str) -> Path:
        path = self.folder.joinpath(*names)
        if any("\0" in name for name in names) or not path.resolve().is_relative_to(self.folder):
            abort(403, "This lies outside the working folder")
        return path

    def _scenario_file(self) -> Path:
        if not _SCENARIO_NAME.fullmatch(name := _given("name")):
            abort(400, "Give a plain name that ends in .yaml. Files stay in the working folder")
        return self._inside(name)

    def page(self) -> str:
        """The page itself."""
        return flask.render_template("index.html", groups=form.GROUPS, folder=self.folder.name)

    def state(self) -> dict[str, Any]:
        """The files that can be opened, the results, and the last job."""
        return {
            "job": self.job
            and self.job.state(),  # first, so that a job which has ended has its result listed
            "examples": sorted(path.stem for path in EXAMPLES.glob("*.yaml")),
            "files": sorted(
                path.name for path in self.folder.iterdir() if _SCENARIO_NAME.fullmatch(path.name)
            ),
            "results": finished_results(self.folder),
        }

    def view(self) -> dict[str, Any]:
        """The form, the messages and the drawing of a text, after any edit of one field."""
        text, units, key = _scenario_text(), Units.named(_given("units", "si")), _given("key", "")
        if key and key not in form.FIELDS:
            abort(400, "The form has no such field")
        try:
            text = with_value(text, form.FIELDS[key].keys, _given("value")) if key else text
        except InputError as error:
            return form.view_of(text, self.folder, units) | {
                "messages": [form.message(error)],
                "valid": False,
            }
        return form.view_of(text, self.folder, units)

    def open(self) -> dict[str, str]:
        """The text of an upload, an example, or a file in the folder."""
        if upload := request.files.get("file"):
            return {"text": decoded(upload.read(), upload.filename or "upload")}
        example = next((path for path in EXAMPLES.glob("*.yaml") if path.stem == _given("example", "")), None)
        return {"text": read_text(example or self._scenario_file(), limits.SCENARIO_BYTES)}

    def save(self) -> dict[str, bool]:
        """Write the scenario, unless that would replace a file unasked."""
        path, text = self._scenario_file(), _scenario_text()
        if path.exists() and not _given("replace", ""):
            return {"saved": False}
        with writing_to(path):
            write_atomically(path, text)
        return {"saved": True}

    def start(self) -> dict[str, Any]:
        """Start a command. The same input gets the same folder, and so goes on where it was stopped."""
        command, text, upload = _given("command"), _scenario_text(), request.files.get("file")
        if command not in ("assess", "repair", "run", "survey") or (command == "survey") != bool(upload):
            abort(400, "There is no such command")
        if not (view := form.view_of(text, self.folder, Units.SI))["valid"]:
            abort(400, f"Mend the scenario first. {view['messages'][0]['text']}".rstrip("."))
        units = Units.named(_given("units", "si"))
        title = Path(upload.filename or "").stem if upload else view["values"]["title"] or ""
        # A survey keeps its folder when the table is edited, so that only the changed rows are computed.
        mark = hashlib.sha256(f"{text}{units}".encode()).hexdigest()[:6]
        name = "-".join([command, *re.findall(r"[a-z0-9]{1,20}", title.lower())[:4], mark])
        with self._lock, writing_to(self.folder):
            if self.job and self.job.running:
                abort(409, "Another job is at work. Wait for it, or stop it")
            self._inside(RESULTS, name)
            # Beside the files that it may name.
            scratch = self._inside(f".{name}.yaml")
            write_atomically(scratch, text)
            arguments = [scratch.name]
            if upload:
                table = self._inside(
                    RESULTS, name, "input", secure_filename(upload.filename or "") or "table"
                )
                table.parent.mkdir(parents=True, exist_ok=True)
                upload.save(table)
                arguments = [
                    str(table),
                    "--base",
                    *arguments,
                    *(["--repair"] if _given("repair", "") else []),
                ]
            shown = [] if command == "run" else ["--units", units]
            self.job = Job(self.folder, name, [command, *arguments, *shown], scratch)
        return self.state()

    def stop(self) -> dict[str, Any]:
        """Stop the job, if one is at work."""
        if self.job:
            self.job.stop()
        return self.state()

    def result(self, name: str) -> flask.Response:
        """A file of a result folder."""
        self._inside(RESULTS, name)
        is_page = name.endswith(".html") and "/input/" not in name  # an upload is never shown as one
        return flask.send_from_directory(self.folder / RESULTS, name, as_attachment=not is_page)


def make_app(place: Workplace) -> flask.Flask:
    """The page and its requests."""
    app = flask.Flask(__name__, template_folder="static")
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_UPLOAD, MAX_FORM_MEMORY_SIZE=LARGEST_UPLOAD)
    app.before_request(_refuse_strangers)
    app.after_request(_with_policy)
    app.register_error_handler(InputError, lambda error: ({"error": error.sentence}, 400))
    app.register_error_handler(
        HTTPException, lambda error: ({"error": f"{error.description.rstrip('.')}."}, error.code)
    )
    app.get("/")(place.page)
    app.get("/api/state")(place.state)
    app.get(f"/{RESULTS}/<path:name>")(place.result)
    for action in (place.view, place.open, place.save, place.start, place.stop):
        app.post(f"/api/{action.__name__}")(action)
    return app


def serve(folder: Path, port: int, browser: bool, say: Callable[[str], None]) -> None:
    """Serve the page until Ctrl-C. Port 0 takes any free one."""
    place = Workplace(folder)
    os.environ[working_folder.VARIABLE] = str(place.folder)
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    try:
        listener = socket.create_server((ADDRESS, port))
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port} ({error.strerror}). Give another", file="--port"
        ) from None
    port = listener.getsockname()[1]
    with listener:
        server = make_server(ADDRESS, port, make_app(place), threaded=True, fd=listener.fileno())
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say(f"Open http://{ADDRESS}:{port}/ in a browser. Files stay in {place.folder}. Ctrl-C ends this.")
    if browser:
        threading.Thread(target=webbrowser.open, args=(f"http://{ADDRESS}:{port}/",), daemon=True).start()
    try:
        server.serve_forever()
    finally:
        if place.job:
            place.job.stop()
