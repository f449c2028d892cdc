"""The page's server. It is for one user on their own machine, and answers nobody else."""

import logging
import mimetypes
import os
import signal
import socket
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import flask
from werkzeug.exceptions import HTTPException
from werkzeug.serving import make_server

from impactsim.app.serve import guards
from impactsim.app.serve.guards import ADDRESS, LARGEST_UPLOAD
from impactsim.app.serve.results import RESULTS
from impactsim.app.serve.workplace import Workplace
from impactsim.base import working_folder
from impactsim.base.errors import InputError

# Windows takes these from its registry, where other programs change them.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html"}


def make_app(place: Workplace) -> flask.Flask:
    """The page and its requests."""
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
    app = flask.Flask(__name__, template_folder="static")
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_UPLOAD, MAX_FORM_MEMORY_SIZE=LARGEST_UPLOAD)
    app.before_request(guards.refuse_other_sites)
    app.after_request(guards.with_policy)
    app.register_error_handler(InputError, lambda error: ({"error": error.sentence}, 400))
    app.register_error_handler(
        HTTPException, lambda error: ({"error": f"{error.description.rstrip('.')}."}, error.code)
    )
    app.get("/")(place.page)
    app.get("/api/state")(place.state)
    app.get(f"/{RESULTS}/<path:name>")(place.result)
    for action in (place.view, place.open, place.save, place.table, place.start, place.stop):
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
    app, is_private = make_app(place), guards.can_tell_users_apart()
    if is_private:
        app.before_request(guards.refuse_other_users)
    with listener:
        server = make_server(ADDRESS, port, app, threaded=True, fd=listener.fileno())
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    say(f"Open http://{ADDRESS}:{port}/ in a browser. Files stay in {place.folder}. Ctrl-C ends this.")
    if not is_private:
        say("Warning: this system does not say whose a connection is, so its other users can reach the page.")
    if browser:
        threading.Thread(target=webbrowser.open, args=(f"http://{ADDRESS}:{port}/",), daemon=True).start()
    try:
        server.serve_forever()
    finally:
        if place.job:
            place.job.stop()
