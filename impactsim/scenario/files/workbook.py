"""Opens a user's workbook, within limits on its size."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from impactsim.base.errors import InputError

LARGEST_UNPACKED = 20_000_000  # bytes
_SPARE_ROWS = 80  # for titles and notes
_MOST_MERGED = 100_000  # cells. openpyxl makes an object for each
_RANGE = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?ref=["']([^"']+)""")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def is_workbook(path: Path) -> bool:
    """Whether a file is an .xlsx workbook, by its content. An older or a locked one is refused."""
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}). Check the path", file=str(path)) from None
    if start == _OLD_WORKBOOK:
        raise InputError("is an old or a locked workbook. Save it as .xlsx, with no password", file=str(path))
    return start == b"PK\3\4"


def _check_unpacked(path: Path, most_rows: int) -> None:
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(path) as archive:
        if sum(item.file_size for item in archive.infolist()) > LARGEST_UNPACKED:
            problem = f"unpacks to more than the limit of {LARGEST_UNPACKED / 1e6:g} MB. Save the table alone"
            raise InputError(problem, file=str(path))
        merged = 0
        for name in archive.namelist():
            content = archive.read(name)
            if name.endswith("workbook.xml") and b"purl.oclc.org/ooxml" in content:
                problem = "is in the Strict Open XML format. Save it as an ordinary Excel workbook"
                raise InputError(problem, file=str(path))
            if len(re.findall(rb"<row [^>]*[^/]><c [^>]*[^/]>", content)) > most_rows + _SPARE_ROWS:
                raise InputError(f"has more than the limit of {most_rows} rows. Split it", file=str(path))
            for reference in _RANGE.findall(content):
                left, top, right, bottom = range_boundaries(reference.decode())
                merged += ((right or 16384) - (left or 1) + 1) * ((bottom or 2**20) - (top or 1) + 1)
    if merged > _MOST_MERGED:
        raise InputError(f"merges more than {_MOST_MERGED} cells. Unmerge them", file=str(path))


def open_workbook(path: Path, most_rows: int, formulas: bool = False) -> Any:
    """A workbook with each formula's stored value, or else with the formulas themselves."""
    from openpyxl import load_workbook

    try:
        _check_unpacked(path, most_rows)
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl drops
            content = io.BytesIO(path.read_bytes())
            return load_workbook(content, data_only=not formulas, keep_links=False, rich_text=formulas)
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        problem = "is no workbook that can be read. Save it again as .xlsx or as CSV"
        raise InputError(problem, file=str(path)) from None
