"""Finds a law of concrete by its name. Knowing a name loads no law, so `check` stays quick."""

import hashlib
import importlib
import importlib.util
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

from impactsim.base.digest import PACKAGE
from impactsim.base.errors import InputError

DEFAULT_LAW = "interlock"
ENTRY_POINTS = "impactsim.laws"
_USERS: dict[str, "UsersLaw"] = {}


class UsersLaw(str):
    """The name of a user's law. It takes the law's source along when a scenario goes to a worker."""

    source: bytes
    law: Any

    def __new__(cls, name: str, source: bytes, law: Any = None) -> "UsersLaw":
        own = super().__new__(cls, name)
        own.source, own.law = source, law
        return own

    def __reduce__(self) -> tuple[Any, ...]:
        return _arrived, (str(self), self.source)

    @property
    def digest(self) -> str:
        """A fingerprint of the file that holds the law."""
        return hashlib.sha256(self.source).hexdigest()[:16]


def add_law(name: str, source: bytes, law: Any) -> UsersLaw:
    """Make a user's law known in this process. `source` is the text of the file that holds it."""
    if name in built_in():
        raise InputError(f"'{name}' is the name of a law of impactsim. Give yours another")
    _USERS[name] = UsersLaw(name, source, law)
    return _USERS[name]


def _arrived(name: str, source: bytes) -> UsersLaw:
    known = _USERS.get(name)
    return known if known is not None and known.source == source else add_law(name, source, None)


@cache
def built_in() -> tuple[str, ...]:
    """The names of the laws that come with impactsim."""
    return tuple(sorted(path.stem for path in (PACKAGE / "fe/laws").glob("[!_]*.py")))


def _installed() -> dict[str, Any]:
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group=ENTRY_POINTS)}


def known_name(name: str) -> str:
    """The name as a scenario keeps it, or a ValueError that lists the known ones."""
    if name in built_in():
        return name
    if name not in _USERS and (entry := _installed().get(name)):
        spec = importlib.util.find_spec(entry.module)
        if spec and spec.origin:
            add_law(name, Path(spec.origin).read_bytes(), None)
    if name not in _USERS:
        known = ", ".join(f"'{own}'" for own in sorted({*built_in(), *_USERS, *_installed()}))
        raise ValueError(f"there is no law '{name}'. Give one of {known}, or register yours")
    return _USERS[name]


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="impactsim-laws-")


def _from_source(name: UsersLaw) -> Any:
    """Run the file that another process has sent. It registers its law again."""
    path = Path(_scratch().name, f"law_{name.digest}.py")
    path.write_bytes(name.source)
    spec = importlib.util.spec_from_file_location(path.stem, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[path.stem] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    for value in vars(module).values():
        if hasattr(value, "respond") and getattr(value, "name", None) == name:
            return value
    raise InputError(f"a worker cannot find the law '{name}'. Give it a name at the top level of its file")


def law_named(name: str) -> Any:
    """The `Law` of a scenario's `concrete.model`."""
    if not isinstance(name := name if isinstance(name, UsersLaw) else known_name(name), UsersLaw):
        return importlib.import_module(f"impactsim.fe.laws.{name}").LAW
    if name.law is None:
        entry = _installed().get(name)
        name.law = entry.load() if entry else _from_source(name)
    return name.law
