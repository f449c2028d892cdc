"""Fingerprints of the code, which tell its results from those of any other."""

import ast
import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
# All else can change a 3D result, so a new file counts unless it lies in one of these. What reads a file
# does not count, since a trial's key holds the scenario as it was read.
NO_PART_IN_A_RUN = (
    *("__init__.py", "__main__.py", "laws.py", "app", "reports", "studies"),
    *("base/csv_files.py", "base/digest.py", "base/errors.py", "base/folder.py", "base/workers.py"),
    "base/words.py",
    *("scenario/files", "scenario/shorthand.py"),
    *("structure/plausibility.py", "structure/load_plausibility.py", "structure/mesh/export.py"),
    *("fe/analysis/caveats.py", "fe/analysis/fields.py", "fe/materials/point.py", "fe/validated.py"),
    *("capacity/analytical.py", "capacity/section"),
)


def sources_in(package: Path, places: Iterable[str]) -> list[Path]:
    """The Python files at some places in the package. A place with none has moved, which is an error."""
    found = []
    for place in (package / name for name in places):
        if not (own := [place] if place.is_file() else sorted(place.rglob("*.py"), key=Path.as_posix)):
            raise FileNotFoundError(f"{place} holds no Python files")
        found += own
    return found


def _texts(package: Path) -> list[str]:
    left_out = set(sources_in(package, NO_PART_IN_A_RUN))
    return [path.read_text(encoding="utf-8") for path in sources_in(package, ["."]) if path not in left_out]


def _digest(texts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:12]


def _is_prose(node: object) -> bool:
    """Whether a node is a text with a space in it. Keys and keywords have none."""
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return any(
        isinstance(own, ast.Constant) and isinstance(own.value, str) and " " in own.value for own in parts
    )


def _words(node: object) -> Iterator[str]:
    """A syntax tree in its own order, without prose and what differs between Python's versions."""
    if _is_prose(node) or isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Constant):
        if node.value != "":
            yield ascii(node.value)
    elif isinstance(node, ast.AST):
        yield type(node).__name__
        for name, value in ast.iter_fields(node):
            if value is not None and value != []:
                yield from (name, *_words(value))
        yield "end"
    elif isinstance(node, list):
        for item in node:
            yield from _words(item)
    else:
        yield str(node)


def physics_digest(package: Path = PACKAGE) -> str:
    """The digest of all code that a 3D result depends on, less its comments, messages and layout."""
    return _digest(word for text in _texts(package) for word in _words(ast.parse(text)))


def cache_root() -> Path:
    """The folder for what can be computed again."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("IMPACTSIM_CACHE") or user_cache_path("impactsim"))


@cache
def code_digest() -> str:
    """The physics digest of this installation, with which trials and checkpoints are stored.

    Parsing takes longer than a short run, so the answer is kept under the digest of the plain text.
    """
    kept = cache_root() / f"physics-{_digest([*_texts(PACKAGE), Path(__file__).read_text(encoding='utf-8')])}"
    with suppress(OSError, ValueError):
        if len(digest := kept.read_text(encoding="ascii")) == len(_digest([])):
            return digest
    digest = physics_digest()
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        kept.write_text(digest, encoding="ascii")
    return digest


def state_digest() -> str:
    """The digest of the code and of the CPU's lanes, by which a solver's state is laid out."""
    from impactsim.base.lane_width import WIDTH

    return f"{code_digest()}x{WIDTH}"
