"""Keeps out other sites that the user's browser visits, and other users of the same machine."""

import os
import socket
import sys
from contextlib import suppress
from pathlib import Path

import flask
import psutil
from flask import abort, request

from impactsim.app.serve.results import RESULTS

ADDRESS = "127.0.0.1"
LARGEST_UPLOAD = 5_000_000  # bytes
_POLICY = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"
)
End = tuple[str, int]  # of a connection: its address and its port


def _as_linux_lists_it(end: End) -> str:
    return f"{int.from_bytes(socket.inet_aton(end[0]), sys.byteorder):08X}:{end[1]:04X}"


def _user_on_linux(caller: End, server: End) -> int | None:
    """The user whose socket this is. One that is closed has no inode, and is listed as root's."""
    for name in ("tcp", "tcp6"):
        with suppress(OSError):
            for row in map(str.split, Path("/proc/net", name).read_text(encoding="ascii").splitlines()[1:]):
                ends = zip(row[1:3], (caller, server), strict=True)
                if all(own.endswith(_as_linux_lists_it(end)) for own, end in ends) and row[9] != "0":
                    return int(row[7])
    return None


def _is_held_by_the_owner(caller: End, server: End) -> bool:
    """Whether one of this user's processes holds the socket. Other users' processes cannot be asked."""
    owner = psutil.Process().username()
    for process in psutil.process_iter(["username"]):
        with suppress(psutil.Error):
            links = process.net_connections("tcp") if process.info["username"] == owner else []
            if any((own.laddr, own.raddr) == (caller, server) for own in links):
                return True
    return False


def is_the_owners(caller: End, server: End) -> bool:
    """Whether a connection to the server comes from a program of the user who started it, or of root."""
    if sys.platform == "linux":
        return _user_on_linux(caller, server) in (os.geteuid(), 0)
    return _is_held_by_the_owner(caller, server)


def can_tell_users_apart() -> bool:
    """Whether this system says whose a connection is. Some sandboxes do not."""
    with (
        socket.create_server((ADDRESS, 0)) as listener,
        socket.create_connection(listener.getsockname()) as own,
    ):
        return is_the_owners(own.getsockname(), listener.getsockname())


def refuse_other_users() -> None:
    """Any user of this machine can connect to any of its ports."""
    environ = request.environ
    caller = environ["REMOTE_ADDR"], int(environ.get("REMOTE_PORT", 0))
    if not is_the_owners(caller, (ADDRESS, int(environ["SERVER_PORT"]))):
        abort(403, "This page answers only the user who started it. Start your own with `impactsim serve`")


def refuse_other_sites() -> None:
    """Any site that the user visits can make their browser call this machine."""
    port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "")
    name, _, given = host.partition(":")
    if name not in (ADDRESS, "localhost") or (given or "80") != port:  # browsers leave port 80 out
        abort(403, f"This page answers only as http://{ADDRESS}:{port}")
    foreign = (
        request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin") and request.path != "/"
    )
    if foreign or request.headers.get("Origin", f"http://{request.host}") != f"http://{request.host}":
        abort(403, "Only the page itself may ask this")
    if (request.content_length or 0) > LARGEST_UPLOAD:
        abort(413, f"This is larger than the limit of {LARGEST_UPLOAD / 1e6:g} MB")


def with_policy(response: flask.Response) -> flask.Response:
    """The response, with the headers that say what a browser may do with it."""
    is_report = request.path.startswith(f"/{RESULTS}/")  # it has a policy of its own, and is shown in a frame
    response.headers["Content-Security-Policy"] = "frame-ancestors 'self'" if is_report else _POLICY
    response.headers["X-Content-Type-Options"], response.headers["Cache-Control"] = "nosniff", "no-store"
    return response
