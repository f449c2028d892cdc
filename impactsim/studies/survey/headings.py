"""What a heading in a survey means: a scenario key, a short form of one, or one of the table's own."""

import difflib
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from impactsim.base.errors import FieldPath
from impactsim.scenario.files.keys import keys_at, may_be_list
from impactsim.scenario.files.overrides import leaves
from impactsim.scenario.files.writer import as_data
from impactsim.scenario.schema import Scenario
from impactsim.scenario.units import is_unit, tidy

RESULTS = "verdict", "utilisation", "failure mode", "repair", "cost", "message"  # what a survey adds
_OWN = {
    "name": ("name", "id", "mark", "column", "column name", "column id", "title"),
    "x": ("x", "plan x"),
    "y": ("y", "plan y"),
    "note": ("note", "remark", "comment", *RESULTS),
}
_OTHER_WORDS = {
    "axial load": "loads axial",
    "axial force": "loads axial",
    "speed": "velocity",
    "depth": "section depth",
    "width": "section width",
    "strength": "concrete strength",
    "length": "column length",
    "column height": "column length",
    "patch height": "corrosion height",
    "patch at": "corrosion at",
    "hit at": "transverse at",
    "spall": "spalled",
    "bar mass loss": "mass loss",
}
_RARE = {"jackets", "earlier_hits", "life", "frame", "slab", "fatigue", "load_cycles", "repair", "zones"}
_UNIT = re.compile(r"(.*?)\s*(?:[\[(]([^\[\]()]*[^\[\]()\d][^\[\]()]*)[\])]|[,/]\s*(\S+)|[ _]([^\s_]+))")
_PER_CENT = re.compile(r"(?i)[\[(]?(?:\bin )?(?:%|(?<![a-z])(?:per ?cent(?:age)?|pct)\b)(?:[^\[\]()]*[\])])?")


class Heading(NamedTuple):
    """A heading's meaning: a key's path, or name, x, y or note. With neither, `problem` says why."""

    path: FieldPath = ()
    own: str = ""
    unit: str = ""
    problem: str = ""


def _words(text: str) -> tuple[str, ...]:
    """Words in the singular, so that 'stirrup spacing' is stirrups.spacing."""
    return tuple(re.sub(r"(?<!s)s$", "", word) for word in re.findall(r"[^\W_]+", text.lower()))


def _paths(field: FieldPath = ()) -> Iterator[FieldPath]:
    for key in keys_at(field):
        yield (*field, key)
        yield from _paths((*field, key))


@cache
def _keys() -> dict[FieldPath, tuple[str, ...]]:
    return {path: _words(" ".join(map(str, path))) for path in _paths() if path != ("version",)}


def _dotted(path: FieldPath) -> str:
    return ".".join(map(str, path))


def _numbered(path: FieldPath, numbers: dict[int, int]) -> FieldPath:
    """The path with an entry's number after each list. `numbers` go by the count of words after them."""
    found: list[str | int] = []
    for depth, key in enumerate(path, 1):
        found.append(key)
        after = len(_words(_dotted(path[depth:])))
        listed = after and may_be_list(path[:depth]) and key not in ("transverse", "supports")
        if after in numbers or listed:
            found.append(numbers.get(after, 0))
    return tuple(found)


def _without_unit(text: str) -> tuple[str, str]:
    if not text.startswith("#") and (plain := _PER_CENT.sub(" ", text)) != text:
        return plain.strip(), "%"
    match = _UNIT.fullmatch(text)
    if match and match[2]:
        return match[1], "" if match[2].strip() == "-" else match[2].strip()
    unit = match and (match[3] or match[4])
    return (match[1], unit) if match and unit and is_unit(unit.partition("/")[0]) else (text, "")


class Headings:
    """A reader of headings. Where a short form fits several keys, the base scenario's own count first."""

    def __init__(self, base: Scenario) -> None:
        paths = [tuple(key for key in path if isinstance(key, str)) for path, _ in leaves(as_data(base))]
        self._present = {path[:depth] for path in paths for depth in range(len(path) + 1)}

    def _fitting(self, words: tuple[str, ...], typed: str) -> list[FieldPath]:
        found = [path for path, own in _keys().items() if own[-len(words) :] == words]
        # The words must start with a key: 'mass' is no top_mass, and 'loss' no mass_loss.
        found = [p for p in found if any(_words(_dotted(p[k:])) == words for k in range(len(p)))]
        for preferred in (
            lambda path: _keys()[path] == words,
            lambda path: not _RARE.intersection(path[:-1]),
            lambda path: re.sub(r"[._]", " ", f" {_dotted(path)}").endswith(
                f" {typed}"
            ),  # stirrups, or stirrup
            lambda path: _words(str(path[-1])) == words,
            lambda path: path[:-1] in self._present or path[:-1] == ("corrosion",),
        ):
            found = list(filter(preferred, found)) or found
        shortest = min(map(len, found), default=0)
        alone = [path for path in found if len(path) == shortest and path[0] != "corrosion"]
        return alone if len(alone) == 1 and words != ("at",) else found

    def read(self, text: str) -> Heading:
        """The meaning of one heading."""
        text = " ".join(tidy(text).split())
        name, unit = _without_unit(text)
        words = _words(name)
        own = next((own for own, names in _OWN.items() if words in map(_words, names)), "")
        if own or text.startswith("#"):
            return Heading(own=own or "note", unit=unit)
        words = next(
            (_words(whole) for short, whole in _OTHER_WORDS.items() if _words(short) == words), words
        )
        plain = tuple(word for word in words if not word.isdecimal())
        numbers = {
            sum(not later.isdecimal() for later in words[k:]): int(word)
            for k, word in enumerate(words)
            if word.isdecimal()
        }
        found = self._fitting(plain, " ".join(re.findall(r"[^\W\d_]+", name.lower()))) if plain else []
        if words == ("height",):
            found.append(("column", "length"))
        if len(found) == 1 and len(plain) not in numbers:
            return Heading(_numbered(found[0], numbers), unit=unit)
        if len(found) > 1:
            choices = " or ".join(_dotted(_numbered(path, {})) for path in found[:4])
            return Heading(problem=f"the heading '{text}' can mean several things. Write {choices}")
        return Heading(problem=f"the heading '{text}' is not known")

    def nearest(self, text: str) -> str:
        """The key that is most like a heading."""
        forms = {"name": "name"}
        for path in sorted(
            _keys(), key=lambda path: (not _RARE.intersection(path), path in self._present, -len(path))
        ):
            forms |= {
                " ".join(_words(_dotted(path[k:]))): _dotted(_numbered(path, {})) for k in range(len(path))
            }
        typed = " ".join(word for word in _words(_without_unit(text)[0]) if not word.isdecimal())
        return forms[difflib.get_close_matches(typed[:100], forms, 1, 0)[0]]
