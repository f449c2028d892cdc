"""Commands that the page has started, one at a time, and the result folders that they leave."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Any

import psutil

from impactsim.base import events

RESULTS = "results"


class JobOutcome(StrEnum):
    """How a job stands, or how it has ended."""

    RUNNING = "running"
    FINISHED = "finished"
    UNRELIABLE = "unreliable"
    REFUSED = "refused"  # bad input, and no result
    STOPPED = "stopped"
    FAILED = "failed"


_BY_EXIT_STATUS = {0: JobOutcome.FINISHED, 2: JobOutcome.REFUSED, 3: JobOutcome.UNRELIABLE}


class Job:
    """One `impactsim` command in a process of its own. Its `scratch` file goes when it ends."""

    def __init__(self, folder: Path, result: str, arguments: Sequence[str], scratch: Path) -> None:
        self.result, self.scratch, self.command = result, scratch, arguments[0]
        self.stage, self.done, self.lines, self.stopped = "Starting", 0, list[str](), False
        self._answered = False
        self.process = subprocess.Popen(
            # -P: nothing in the user's folder is imported.
            [sys.executable, "-P", "-m", "impactsim", *arguments, "--output", f"{RESULTS}/{result}"],
            cwd=folder,
            env=os.environ | {"PYTHONIOENCODING": "utf-8", events.VARIABLE: "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )
        self._reader = threading.Thread(target=self._follow, daemon=True)
        self._reader.start()

    def _follow(self) -> None:
        with self.process:
            for line in map(str.rstrip, self.process.stdout or ()):
                try:
                    event = dict(json.loads(line))
                except (ValueError, TypeError):  # an error, which comes as plain text
                    event = {"lines": [line]}
                self._answered |= "answered" in event
                if "stage" in event:
                    self.stage, self.done = event["stage"], int(100 * event["done"])
                self.lines = [*self.lines, *event.get("lines", ())][-20:]
        self.scratch.unlink(missing_ok=True)

    @property
    def running(self) -> bool:
        """Whether it is still at work."""
        return self._reader.is_alive()

    @property
    def outcome(self) -> JobOutcome:
        """How it stands, or how it has ended."""
        if self.running or self.stopped:
            return JobOutcome.RUNNING if self.running else JobOutcome.STOPPED
        found = _BY_EXIT_STATUS.get(self.process.returncode, JobOutcome.FAILED)
        # A survey that refuses some rows has still computed the others.
        return JobOutcome.FINISHED if found is JobOutcome.REFUSED and self._answered else found

    def stop(self) -> None:
        """End the command and its workers, and wait until they have gone."""
        if self.process.poll() is None:
            self.stopped = True
            with suppress(psutil.NoSuchProcess):
                command = psutil.Process(self.process.pid)
                command.suspend()  # so that it starts no worker meanwhile
                for process in [*command.children(recursive=True), command]:
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
        self._reader.join(10)

    def state(self) -> dict[str, Any]:
        """What the page shows of it."""
        names = "command", "result", "running", "outcome", "stopped", "stage", "done", "lines"
        return {name: getattr(self, name) for name in names}


def finished_results(folder: Path) -> list[dict[str, Any]]:
    """The whole result folders in the working folder's `results`, the newest first."""
    found = []
    for path in (folder / RESULTS).glob("*/summary.json"):
        with suppress(OSError, ValueError, AttributeError):
            if path.resolve().is_relative_to(folder) and path.with_name("report.html").exists():
                summary = json.loads(path.read_text(encoding="utf-8"))
                figures = {key: summary.get(key) for key in ("verdict", "utilisation")}
                found.append({"name": path.parent.name, "time": path.stat().st_mtime, **figures})
    return sorted(found, key=lambda result: -result["time"])
