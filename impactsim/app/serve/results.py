"""The result folders that the page's jobs leave, each with the input that it came from."""

import hashlib
import json
import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from impactsim.base.errors import InputError
from impactsim.base.folder import read_versioned, write_json

RESULTS, FORMAT_VERSION = "results", 1
TYPED, _RECORD = "input/scenario.yaml", "input/job.json"
_MOST_CHANGES = 3  # that are named beside a result


def _mark(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:6]


def folder_name(command: str, title: str, scenario: str, table: bytes | None) -> str:
    """The name of a result's folder. It is the same for the same input, so that a stopped job goes on."""
    words = re.findall(r"[^\W_]{1,20}", title.lower())[:4]
    return "-".join([command, *words, _mark(scenario.encode()), *([] if table is None else [_mark(table)])])


def table_name(given: str) -> str:
    """An upload's own name, less what no system allows in one."""
    name = re.sub(r'[:*?"<>|\x00-\x1f]', "_", re.split(r"[\\/]", given)[-1]).strip(" .")[-80:]
    return name if name and f"input/{name.lower()}" not in (TYPED, _RECORD) else f"table {name}".strip()


def reuse_computed_columns(result: Path) -> None:
    """Give a survey the columns that surveys of like-named tables have computed on the same base."""
    for other in result.parent.iterdir():
        if other != result and other.name[:-6] == result.name[:-6] and (other / "computed").is_dir():
            shutil.copytree(other / "computed", result / "computed", dirs_exist_ok=True)


def record_of(result: Path) -> dict[str, Any]:
    """What the page has stored of a result's job; nothing for a folder that it did not make."""
    with suppress(InputError):
        return read_versioned(result / _RECORD, FORMAT_VERSION)
    return {}


def store_record(result: Path, **values: Any) -> None:
    """Add to what is stored of a result's job."""
    write_json(result / _RECORD, record_of(result) | {"format_version": FORMAT_VERSION, **values})


def last_started(folder: Path) -> Path | None:
    """The result folder of the job that the page started last."""
    started = [(record_of(path).get("started", 0), path) for path in (folder / RESULTS).glob("*/")]
    return max((pair for pair in started if pair[0]), default=(0, None))[1]


def _changes(values: dict[str, str], before: dict[str, str]) -> list[str]:
    """The values in which an input differs from another, by the last words of their keys."""
    keys = [key for key in values | before if values.get(key) != before.get(key)]
    named = [f"{key.rpartition('.')[2].replace('_', ' ')} {values.get(key, 'removed')}" for key in keys]
    return named[:_MOST_CHANGES] + [f"{len(keys) - _MOST_CHANGES} more"] * (len(keys) > _MOST_CHANGES)


def finished_results(folder: Path) -> list[dict[str, Any]]:
    """The whole result folders in the working folder's `results`, the newest first."""
    found = []
    for path in (folder / RESULTS).glob("*/summary.json"):
        with suppress(OSError, ValueError, AttributeError):
            if path.resolve().is_relative_to(folder) and path.with_name("report.html").exists():
                summary, record = json.loads(path.read_text(encoding="utf-8")), record_of(path.parent)
                figures = {key: summary.get(key) for key in ("verdict", "utilisation")}
                inputs = {key: record.get(key) for key in ("command", "title", "input_id", "values")}
                found.append({"name": path.parent.name, "time": path.stat().st_mtime, **figures, **inputs})
    found.sort(key=lambda result: result["time"])
    before = None
    for result in found:
        values = result.pop("values")
        result["changes"], before = _changes(values, before) if values and before else [], values or before
    return found[::-1]
