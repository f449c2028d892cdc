"""An output folder in which earlier results and other people's files are safe.

New files gather in a staging folder and move in only when all are written. A manifest lists the
files that are ours; no other is ever replaced or deleted. Where another command's result has
taken a name, ours gets the command in front: lcbc.summary.json.
"""

import itertools
import json
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from impactsim.base.digest import state_digest
from impactsim.base.errors import InputError
from impactsim.base.progress import Progress, silent

MANIFEST, STAGING, FORMAT_VERSION = "impactsim.json", ".impactsim-partial", 1
_READY, _LOCK, _RETIRED = ".ready", ".impactsim.lock", ".retired"


def write_atomically(path: Path, text: str, newline: str | None = None) -> None:
    """Write text so that the file is whole, or as it was. `newline=""` keeps its own line ends."""
    scratch = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        scratch.write_text(text, encoding="utf-8", newline=newline)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_json(path: Path, data: Any) -> None:
    """Write data as JSON, whole or not at all."""
    write_atomically(path, json.dumps(data, indent=2, ensure_ascii=False, allow_nan=False) + "\n")


def read_versioned(path: Path, newest: int) -> dict[str, Any]:
    """A stored JSON file, unless its format is newer than `newest`."""
    try:
        data: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        newer = data["format_version"] > newest
    except (OSError, ValueError, KeyError, TypeError):
        problem = "is missing or damaged. Name a folder that impactsim has written"
        raise InputError(problem, file=str(path)) from None
    if newer:
        raise InputError("was written by a later release. Upgrade impactsim", file=str(path))
    return data


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """A context that turns a failure to write into a message for the user."""
    try:
        yield
    except OSError as error:
        problem = (
            f"cannot write here ({error.strerror or error}). Free some space or choose another "
            "place; earlier results are unharmed"
        )
        if isinstance(error, PermissionError) and error.filename and Path(error.filename).is_file():
            path = Path(error.filename2 or error.filename)
            problem = (
                "is open in another program, or read-only. Close it and repeat the command; earlier "
                "results are unharmed"
            )
        raise InputError(problem, file=str(path)) from None


def _manifest(folder: Path) -> dict[str, Any]:
    return (
        read_versioned(folder / MANIFEST, FORMAT_VERSION) if (folder / MANIFEST).exists() else {"files": {}}
    )


def stored_file(folder: Path, command: str, name: str) -> Path:
    """Where a command's file is, or will be."""
    owners = _manifest(folder)["files"]
    taken = owners.get(name, command) != command or f"{command}.{name}" in owners
    return folder / (f"{command}.{name}" if taken else name)


class Folder:
    """A result folder, whose files are staged and then moved in together."""

    def __init__(self, path: Path, command: str) -> None:
        self.path, self.command = path, command
        self.staging = path / (STAGING if command == "run" else f"{STAGING}-{command}")

    def manifest(self) -> dict[str, Any]:
        """What the folder records of the commands that wrote it."""
        return _manifest(self.path)

    def refuse_foreign(self, names: Iterable[str]) -> None:
        ours = self.manifest()["files"]
        for name in names:
            target = stored_file(self.path, self.command, name)
            if (
                os.path.lexists(target) and target.relative_to(self.path).as_posix() not in ours
            ) or target.parent.is_file():
                problem = (
                    "is not a file that impactsim wrote, and is in the way. Move it, or use another folder"
                )
                raise InputError(problem, file=str(target.parent if target.parent.is_file() else target))

    def need_space(self, size: float) -> None:
        """Refuse to start unless the disk has `size` bytes free."""
        free = shutil.disk_usage(self.staging).free
        if free < size:
            raise OSError(
                f"the disk is full: about {size / 1e6:.0f} MB is needed, {free / 1e6:.0f} MB is free"
            )

    def clear(self) -> None:
        """Discard what is staged."""
        shutil.rmtree(self.staging)
        self.staging.mkdir()

    def set_aside(self, finished: bool) -> Path:
        """Move this command's finished or stopped work into a new folder, and return that."""
        place = next(p for k in itertools.count(1) if not os.path.lexists(p := self.path / f"earlier-{k}"))
        if finished:
            own = {name: by for name, by in self.manifest()["files"].items() if by == self.command}
            for name in (name for name in own if (self.path / name).is_file()):
                (place / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(self.path / name, place / name)
            write_json(place / MANIFEST, self.manifest() | {"files": own})
        else:
            place.mkdir()
            self.staging.rename(place / STAGING)
            self.staging.mkdir()
        return place

    def commit(self, fingerprint: str = "") -> None:
        """Move the staged files in. Hidden ones, such as checkpoints, are left behind."""
        staged = [p.relative_to(self.staging) for p in self.staging.rglob("*") if p.is_file()]
        own = [path.as_posix() for path in staged if not any(part.startswith(".") for part in path.parts)]
        self.refuse_foreign(own)
        before, names = self.manifest(), []
        for name in sorted(own):
            taken = name in before["files"] or f"{self.command}.{name}" in before["files"]
            names.append(
                stored_file(self.path, self.command, name).relative_to(self.path).as_posix()
                if taken
                else name
            )
            if names[-1] != name:
                (self.staging / name).rename(self.staging / names[-1])
        stale = [name for name, by in before["files"].items() if by == self.command and name not in names]
        files = {name: by for name, by in before["files"].items() if name not in stale}
        manifest = {
            **before,
            "format_version": FORMAT_VERSION,
            "files": files | dict.fromkeys(names, self.command),
        }
        if fingerprint:
            manifest |= {"fingerprint": fingerprint, "solver": state_digest()}
        write_json(self.staging / _READY, {**manifest, "new": names, "stale": stale})
        self.finish_commit()

    def _retire(self, names: list[str]) -> None:
        """Move all of them out of the way, or none: Windows holds on to a file that is open in Excel."""
        moved: list[tuple[Path, Path]] = []
        (retired := self.staging / _RETIRED).mkdir(exist_ok=True)
        try:
            for number, name in enumerate(names):
                target = self.path / name
                if target.is_file() and target.resolve().is_relative_to(self.path.resolve()):
                    moved.append((target.replace(retired / str(number)), target))
        except OSError as error:
            for place, target in reversed(moved):
                place.replace(target)
            raise type(error)(error.errno, error.strerror, str(self.path / name)) from None

    def finish_commit(self) -> None:
        """Only renames, and safe to repeat: if it is cut short, the next command completes it."""
        if not (self.staging / _READY).exists():
            return
        plan = read_versioned(self.staging / _READY, FORMAT_VERSION)
        # The summary goes first and comes last: its presence marks a whole result.
        new = sorted(plan.pop("new"), key=lambda name: name.endswith("summary.json"))
        new = [name for name in new if (self.staging / name).exists()]
        self._retire([*reversed(new), *plan.pop("stale")])
        write_json(self.path / MANIFEST, plan)
        for name in new:
            (self.path / name).parent.mkdir(exist_ok=True)
            (self.staging / name).replace(self.path / name)
        self.clear()


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    try:
        lock = FileLock(path / _LOCK).acquire(blocking=False)
    except Timeout:
        raise InputError(
            "another impactsim command is writing here. Wait, or use another folder", file=str(path)
        ) from None
    with lock:
        try:
            yield
        finally:
            # While it is still held. One who has opened it meanwhile finds it unlinked, and opens a new one.
            with suppress(OSError):
                (path / _LOCK).unlink()


@contextmanager
def open_folder(
    path: str | os.PathLike[str], command: str, names: Iterable[str], progress: Progress = silent
) -> Iterator[Folder]:
    """The result folder, locked for one command.

    Fails at once if the folder can't be written, or if one of `names` is someone else's.
    """
    folder = Folder(Path(path), command)
    with writing_to(folder.path):
        folder.path.mkdir(parents=True, exist_ok=True)
        with _locked(folder.path):
            try:
                for staging in folder.path.glob(f"{STAGING}*"):
                    Folder(folder.path, staging.name[len(STAGING) + 1 :] or "run").finish_commit()
                folder.staging.mkdir(exist_ok=True)
                folder.refuse_foreign(names)
                folder.need_space(1e6)
                if (summary := stored_file(folder.path, command, "summary.json")).name != "summary.json":
                    progress(f"This folder holds another command's result, which stays. See {summary}.", None)
                yield folder
            finally:
                if not any(item.name not in (".lock", _RETIRED) for item in folder.staging.glob(".*")):
                    shutil.rmtree(folder.staging, ignore_errors=True)
