"""What the page can ask for, all of it within one folder."""

import codecs
import hashlib
import re
import tempfile
import threading
from pathlib import Path
from typing import Any

import flask
from flask import abort, request

from impactsim.app import EXAMPLES
from impactsim.app.serve import editing, results
from impactsim.app.serve.form import controls_of, each_control, given_values
from impactsim.app.serve.jobs import Job, job_before_this_server
from impactsim.app.serve.labels import LABELS
from impactsim.app.serve.results import RESULTS
from impactsim.app.serve.view import message, read_source, view_of
from impactsim.app.serve.yaml_text import YamlText
from impactsim.base import limits
from impactsim.base.errors import InputError
from impactsim.base.folder import write_atomically, writing_to
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.text import as_typed, read_bytes

_SCENARIO_NAME = re.compile(r"[^\W_][^\\/:*?\"<>|\x00-\x1f]{0,100}\.ya?ml", re.I)


def _given(name: str, default: str | None = None) -> str:
    """One text of a request, which is JSON or a form."""
    sent = request.get_json() if request.is_json else request.form
    value = sent.get(name, default) if hasattr(sent, "get") else None
    if not isinstance(value, str):
        abort(400, f"`{name}` is missing")
    return value


def _scenario_text() -> str:
    """The scenario as it was typed. A form sends it as a file, for a browser changes a field's line ends."""
    text = (
        request.files["text"].read() if "text" in request.files else _given("text").encode(errors="replace")
    )
    if len(text) > limits.SCENARIO_BYTES:
        abort(413, f"The scenario is larger than the limit of {limits.SCENARIO_BYTES / 1000:g} kB")
    return as_typed(text, "scenario")


def _stamp(raw: bytes) -> str:
    return hashlib.sha256(raw).hexdigest()[:16]


def _is_a_control(key: str, data: Any) -> bool:
    """Whether the form of this data has a field, a choice or a button of this key."""
    if key in LABELS:
        return True
    controls = list(each_control(controls_of(data)))
    if key.endswith("@remove"):
        return any(own.get("removes") == key.removesuffix("@remove") for own in controls)
    return any(own["id"] == key for own in controls if own["kind"] != "group")


def _edited(text: str, key: str, value: str) -> tuple[str, list[str]]:
    """The text after one control was used, and the other keys that have lost their values by it."""
    (name, _, action), data = key.partition("@"), YamlText(text).data
    if not _is_a_control(key, data):
        abort(400, "The form has no such field")
    path = tuple(int(part) if part.isdecimal() else part for part in name.split("."))
    if action == "add":
        return editing.with_entry(text, path), []
    if action == "remove":
        return editing.without(text, path), [name]
    if action:
        new = editing.with_kind(text, path, action, value)
    else:
        new = editing.with_value(text, path, value)
        if path[-2:] != ("vehicle", "type"):  # a code's vehicle takes the place of a mass and a speed
            return new, []
    kept, own = given_values(YamlText(new).data).values(), (key, key.removesuffix(".type"))
    return new, [
        other for other, given in given_values(data).items() if given not in kept and other not in own
    ]


class Workplace:
    """The page's requests. Each works on one folder, and nothing outside it."""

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
        return flask.render_template("index.html", folder=self.folder.name)

    def state(self) -> dict[str, Any]:
        """The files that can be opened, the results, and the last job."""
        # The job comes first, so that one which has ended has its result listed.
        return {
            "job": self.job.state() if self.job else job_before_this_server(self.folder),
            "examples": sorted(path.stem for path in EXAMPLES.glob("*.yaml")),
            "files": sorted(
                path.name for path in self.folder.iterdir() if _SCENARIO_NAME.fullmatch(path.name)
            ),
            "results": results.finished_results(self.folder),
        }

    def view(self) -> dict[str, Any]:
        """The form, the messages and the drawing of a text, after any use of one control."""
        text, units, key = _scenario_text(), Units.named(_given("units", "si")), _given("key", "")
        try:
            new, removed = _edited(text, key, _given("value")) if key else (text, [])
            YamlText(new if key else "")  # an alias may have lost its anchor
        except InputError as error:
            refusal = message(InputError(error.problem), set()) | {"field": key}
            return view_of(text, self.folder, units) | {
                "messages": [refusal],
                "valid": False,
                "refused": True,
            }
        return view_of(new, self.folder, units) | {"removed": removed}

    def open(self) -> dict[str, str]:
        """The text of an upload, an example, a result's input, or a file in the folder with its stamp."""
        if upload := request.files.get("file"):
            return {"text": as_typed(upload.read(), upload.filename or "upload")}
        path = next((path for path in EXAMPLES.glob("*.yaml") if path.stem == _given("example", "")), None)
        if result := _given("result", ""):
            path = self._inside(RESULTS, result, results.TYPED)
        raw = read_bytes(own := path or self._scenario_file(), limits.SCENARIO_BYTES)
        return {"text": as_typed(raw, own.name), **({} if path else {"stamp": _stamp(raw)})}

    def save(self) -> dict[str, Any]:
        """Write the scenario. A file is replaced only if that is asked, or if it is as it was opened."""
        path, text, stamp = self._scenario_file(), _scenario_text(), _given("stamp", "")
        with self._lock, writing_to(path):
            before = path.read_bytes() if path.exists() else None
            if before is not None and not _given("replace", "") and stamp != _stamp(before):
                return {"saved": False, "changed": bool(stamp)}
            text = "\ufeff" * bool(before and before.startswith(codecs.BOM_UTF8)) + text
            write_atomically(path, text, newline="")
        return {"saved": True, "stamp": _stamp(text.encode())}

    def _valid(self, text: str) -> dict[str, Any]:
        if not (view := view_of(text, self.folder, Units.SI))["valid"]:
            abort(400, f"Mend the scenario first. {view['messages'][0]['text']}".rstrip("."))
        return view

    def table(self) -> dict[str, Any]:
        """How an uploaded table is read against the scenario, as by `survey --check`. Nothing is stored."""
        from impactsim.app.commands.survey import read_survey

        if (upload := request.files.get("file")) is None:
            abort(400, "`file` is missing")
        self._valid(text := _scenario_text())
        with tempfile.TemporaryDirectory() as place:
            upload.save(path := Path(place, results.table_name(upload.filename or "")))
            try:
                found = read_survey(path, read_source(text, self.folder).scenario)
            except InputError as error:
                abort(400, str(error).replace(str(path), path.name))
        columns = [
            own | {"scenario": bool(own["scenario"]), "message": own["message"].replace(str(path), path.name)}
            for own in found["columns"]
        ]
        return found | {
            "columns": columns,
            "notes": [own.replace(str(path), path.name) for own in found["notes"]],
        }

    def start(self) -> dict[str, Any]:
        """Start a command. The same input gets the same folder, and so goes on where it was stopped."""
        command, text, upload = _given("command"), _scenario_text(), request.files.get("file")
        if command not in ("assess", "repair", "run", "survey") or (command == "survey") != bool(upload):
            abort(400, "There is no such command")
        view, units = self._valid(text), Units.named(_given("units", "si"))
        table = upload.read() if upload else None
        title = results.table_name(upload.filename or "") if upload else view["values"]["title"] or ""
        name = results.folder_name(
            command, Path(title).stem if upload else title, f"{text}{units}{view['input_id']}", table
        )
        with self._lock, writing_to(self.folder):
            if self.job and self.job.running:
                abort(409, "Another job is at work. Wait for it, or stop it")
            result, scratch = self._inside(RESULTS, name), self._inside(f".{name}.yaml")
            self._inside(RESULTS, name, "input").mkdir(parents=True, exist_ok=True)
            for path in (
                result / results.TYPED,
                scratch,
            ):  # the scratch stands beside the files that it names
                write_atomically(path, text, newline="")
            values, goes_on = (
                given_values(YamlText(text).data),
                command == "run" and results.record_of(result),
            )
            results.store_record(
                result, command=command, title=title, input_id=view["input_id"], values=values
            )
            arguments = [scratch.name, "--units", units, *["--resume"] * bool(goes_on)]
            if table is not None:
                self._inside(place := f"{RESULTS}/{name}/input/{title}").write_bytes(table)
                results.reuse_computed_columns(result)
                arguments = [place, "--base", *arguments, *["--repair"] * bool(_given("repair", ""))]
            self.job = Job(self.folder, name, [command, *arguments], scratch, self.job)
        return self.state()

    def stop(self) -> dict[str, Any]:
        """Stop the job, if one is at work."""
        if self.job:
            self.job.stop()
        return self.state()

    def result(self, name: str) -> flask.Response:
        """A file of a result folder."""
        path = self._inside(RESULTS, name).resolve()
        is_page = name.endswith(".html") and path.parent.name != "input"  # an upload is never shown as one
        return flask.send_from_directory(self.folder / RESULTS, name, as_attachment=not is_page)
