"""Commands that the page has started, one at a time."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Any

import psutil

from impactsim.app.serve.results import RESULTS, last_started, record_of, store_record
from impactsim.base import events

_SAVING_SECONDS = 5  # that a run gets to write its checkpoint


class JobOutcome(StrEnum):
    """How a job stands, or how it has ended."""

    RUNNING = "running"
    FINISHED = "finished"
    UNRELIABLE = "unreliable"
    REFUSED = "refused"  # bad input, and no result
    STOPPED = "stopped"
    FAILED = "failed"


_BY_EXIT_STATUS = {0: JobOutcome.FINISHED, 2: JobOutcome.REFUSED, 3: JobOutcome.UNRELIABLE}


def _started(folder: Path, module: str, arguments: Sequence[str] = ()) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],  # -P: imports nothing from `folder`
        cwd=folder,
        env=os.environ | {"PYTHONIOENCODING": "utf-8", events.VARIABLE: "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


class Job:
    """One `impactsim` command in a process of its own. Its `scratch` file goes when it ends.

    A job that has finished leaves a spare process, in which the job after it starts sooner.
    """

    def __init__(
        self, folder: Path, result: str, arguments: Sequence[str], scratch: Path, last: "Job | None" = None
    ) -> None:
        self.result, self.scratch, self.command = result, scratch, arguments[0]
        self.stage, self.done, self.lines, self.stopped = "Starting", 0, list[str](), False
        self._answered, self._result_folder = False, folder / RESULTS / result
        store_record(self._result_folder, started=time.time(), outcome=JobOutcome.RUNNING)
        arguments = [*arguments, "--output", f"{RESULTS}/{result}"]
        self.process = (last and last._hand_over(arguments)) or _started(folder, "impactsim", arguments)
        self._folder = folder
        self._spare: subprocess.Popen[str] | None = None
        self._reader = threading.Thread(target=self._follow, daemon=True)
        self._reader.start()

    def _hand_over(self, arguments: Sequence[str]) -> subprocess.Popen[str] | None:
        """The spare process at work on these arguments, or None if there is none alive."""
        if self._spare and self._spare.stdin and self._spare.poll() is None:
            with suppress(OSError):
                print(json.dumps(arguments), file=self._spare.stdin, flush=True)
                return self._spare
        return None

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
        with suppress(OSError):
            store_record(self._result_folder, outcome=self._ending, lines=self.lines)
            if self._ending is JobOutcome.FINISHED:
                self._spare = _started(self._folder, "impactsim.app.serve.standby")

    @property
    def running(self) -> bool:
        """Whether it is still at work."""
        return self._reader.is_alive()

    @property
    def outcome(self) -> JobOutcome:
        """How it stands, or how it has ended."""
        return JobOutcome.RUNNING if self.running else self._ending

    @property
    def _ending(self) -> JobOutcome:
        if self.stopped:
            return JobOutcome.STOPPED
        found = _BY_EXIT_STATUS.get(self.process.returncode, JobOutcome.FAILED)
        # A survey that refuses some rows has still computed the others.
        return JobOutcome.FINISHED if found is JobOutcome.REFUSED and self._answered else found

    def stop(self) -> None:
        """End the command and its workers, and wait until they have gone."""
        if self.process.poll() is None:
            self.stopped = True
        if self.stopped and self.command == "run":  # it has no workers, and saves its state when asked to end
            self.process.terminate()
            self._reader.join(_SAVING_SECONDS)
        if self.process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                command = psutil.Process(self.process.pid)
                command.suspend()  # so that it starts no worker meanwhile
                for process in [*command.children(recursive=True), command]:
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
        self._reader.join(10)

    def state(self) -> dict[str, Any]:
        """What the page shows of it."""
        names = "command", "result", "outcome", "stopped", "stage", "done", "lines"
        state = {name: getattr(self, name) for name in names}
        return state | {"running": state["outcome"] == JobOutcome.RUNNING}  # it may end while this is read


def job_before_this_server(folder: Path) -> dict[str, Any] | None:
    """The state of the last job that an earlier server started. If that was at work, it has been cut off."""
    if (result := last_started(folder)) is None:
        return None
    record = record_of(result)
    outcome, lines = record.get("outcome"), record.get("lines", [])
    if outcome == JobOutcome.RUNNING:
        outcome, lines = JobOutcome.FAILED, ["The server ended while it was at work."]
    state = {"command": record.get("command"), "result": result.name, "outcome": outcome, "lines": lines}
    return state | {"running": False, "stopped": outcome == JobOutcome.STOPPED, "stage": "", "done": 0}
