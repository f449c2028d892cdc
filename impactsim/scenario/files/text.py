"""Reading a user's text file, whatever it was saved as."""

import codecs
import re
from pathlib import Path

from impactsim.base.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In Western text, accented letters stand beside plain ones; Cyrillic words have none.
_CYRILLIC_WORD = re.compile(rb"(?<![A-Za-z\xc0-\xff])[\xc0-\xff]{2,}(?![A-Za-z\xc0-\xff])|\d ?[\xec\xf1]\W")


def _encoding(raw: bytes) -> str:
    for mark, name in _MARKS:
        if raw.startswith(mark):
            return name
    if b"\0" in raw[:200]:
        return "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
    try:
        raw.decode()
    except UnicodeDecodeError:
        readable = raw.decode(errors="replace")
        if len(re.findall(r"[^\0-\x7f\ufffd]", readable)) > readable.count("\ufffd"):
            return "utf-8"  # with stray bytes, which are then reported
        return "cp1251" if _CYRILLIC_WORD.search(raw) else "cp1252"
    return "utf-8"


def read_bytes(path: Path, largest: int) -> bytes:
    """A file's bytes, of which it may have `largest` at most."""
    try:
        with path.open("rb") as file:
            raw = file.read(largest + 1)
    except OSError as error:
        problem = f"cannot be read ({error.strerror}). Check the path"
        raise InputError(problem, file=str(path)) from None
    if len(raw) > largest:
        problem = f"is larger than the limit of {largest / 1000:g} kB. Check that it is the right file"
        raise InputError(problem, file=str(path))
    return raw


def read_text(path: Path, largest: int) -> str:
    """A file's text, in whatever encoding it was saved. It may have `largest` bytes at most."""
    return decoded(read_bytes(path, largest), str(path))


def decoded(raw: bytes, file: str) -> str:
    """The text of a file's bytes, with plain line ends."""
    return re.sub(r"\r+\n?", "\n", as_typed(raw, file))


def as_typed(raw: bytes, file: str) -> str:
    """The text of a file's bytes, with the line ends that it has."""
    try:
        text = raw.decode(_encoding(raw))
    except UnicodeDecodeError as error:
        problem = "holds a character in an unknown encoding. Save the file as plain text in UTF-8"
        raise InputError(problem, (), file, raw.count(b"\n", 0, error.start) + 1) from None
    if "\0" in text:
        raise InputError("is not a text file. Save it as plain text in UTF-8", file=file)
    return text.replace("\ufeff", "").rstrip("\x1a")
