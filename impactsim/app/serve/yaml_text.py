"""Changes one place in a YAML text, and leaves every other character, comment and line ending as it was."""

import copy
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

from impactsim.base.errors import FieldPath
from impactsim.scenario.files.document import Document, normal_key

LINE_END = re.compile(r"\r+\n?|\n")
_PLAIN = re.compile(r"(?!null$)-?[\w.][^#:,\[\]{}\n]*(?<! )", re.I)
_ANCHOR = re.compile(r"&\S+[ \t]*")


def flow(data: Any) -> str:
    """Data as YAML on one line."""
    if isinstance(data, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(value)}" for key, value in data.items()) + "}"
    if isinstance(data, list):
        return f"[{', '.join(map(flow, data))}]"
    if data is None:
        return "null"
    text = re.sub(r"№(?=\d)", "#", data)  # as `Document` keeps a bar's #
    return (
        text
        if _PLAIN.fullmatch(text) and text.isprintable()
        else json.dumps(text, ensure_ascii=not text.isprintable())
    )


@dataclass
class _Node:
    """A value, and where it lies in the text. `start` is that of any anchor before it."""

    start: int
    end: int
    data: Any
    is_block: bool = False
    # What it holds: each key or number, where that entry starts, and its value. An alias holds nothing.
    entries: dict[str | int, tuple[int, "_Node"]] | None = None
    texts: list[tuple[int, int]] = field(default_factory=list)  # of all keys and plain values within it


def _assigned(data: Any, path: FieldPath, value: Any) -> Any:
    """A copy of the data with a value in place."""
    if not path:
        return value
    key, rest = path[0], path[1:]
    data = copy.copy(data) if isinstance(data, dict | list) else {}
    data[key] = _assigned(data[key] if isinstance(key, int) else data.get(key), rest, value)
    return data


class YamlText:
    """A text whose top is a mapping. Each change returns the new text."""

    def __init__(self, text: str) -> None:
        document = Document(LINE_END.sub("\n", text), "scenario")  # it keeps each character's line and column
        self.text, self.data = text, document.data
        self._lines = [0, *(match.end() for match in LINE_END.finditer(text)), len(text)]
        self.newline = match[0] if (match := LINE_END.search(text)) else "\n"
        stream = iter(YAML(typ="safe", pure=True).parse(document.text))
        first = next((event for event in stream if isinstance(event, events.MappingStartEvent)), None)
        self._root = (
            self._read(first, stream, self.data)
            if first and isinstance(self.data, dict)
            else _Node(0, 0, None)
        )

    def _index(self, mark: Any) -> int:
        return int(self._lines[mark.line] + mark.column)

    def _read(self, event: Any, stream: Iterator[Any], data: Any) -> _Node:
        node = _Node(self._index(event.start_mark), self._index(event.end_mark), data)
        if not isinstance(event, events.CollectionStartEvent):
            node.end = max(len(self.text[: node.end].rstrip()), node.start)
            if (
                isinstance(event, events.ScalarEvent)
                and isinstance(data, str)
                and len(data) > len(event.value)
            ):
                rest = data[len(event.value) :].strip()  # a title goes on past a #
                node.end = self.text.replace("\t", " ").find(rest, node.end) + len(rest)
            node.texts = [(node.start, node.end)]
            return node
        node.is_block, node.entries = not event.flow_style, {}
        while not isinstance(item := next(stream), events.CollectionEndEvent):
            start = self._index(item.start_mark)
            if isinstance(event, events.MappingStartEvent):
                key: str | int = normal_key(item.value)
                node.texts.append((start, self._index(item.end_mark)))
                inner = self._read(next(stream), stream, data.get(key) if isinstance(data, dict) else None)
                if inner.start == inner.end:  # no value: it would stand after the colon
                    inner.start = inner.end = self.text.find(":", self._index(item.end_mark)) + 1
            else:
                key, start = len(node.entries), self.text.rindex("-", 0, start) if node.is_block else start
                inner = self._read(item, stream, data[len(node.entries)] if isinstance(data, list) else None)
            node.entries[key], node.end = (start, inner), inner.end
            node.texts += inner.texts
        node.end = node.end if node.is_block else self._index(item.end_mark)
        return node

    def _line_start(self, index: int) -> int:
        return max(start for start in self._lines[:-1] if start <= index)

    def _line_end(self, index: int) -> int:
        return match.start() if (match := LINE_END.search(self.text, index)) else len(self.text)

    def _indent(self, index: int) -> str:
        return " " * (index - self._line_start(index))

    def _spliced(self, start: int, end: int, new: str) -> str:
        """The text with a stretch replaced. Comments within it move to lines of their own, above it."""
        bare = list(self.text)
        for low, high in self._root.texts:
            bare[low:high] = "_" * (high - low)
        comments = re.findall(r"#[^\r\n]*", "".join(bare[start:end]))
        line = self._line_start(start)
        indent = " " * (len(self.text[line:]) - len(self.text[line:].lstrip(" ")))
        moved = "".join(indent + comment + self.newline for comment in comments)
        return self.text[:line] + moved + self.text[line:start] + new + self.text[end:]

    def _replaced(self, node: _Node, value: str) -> str:
        """An anchor stays."""
        start = anchor.end() if (anchor := _ANCHOR.match(self.text, node.start, node.end)) else node.start
        if node.is_block and start == node.start:  # back to its colon or its dash, past any comments
            start = max((high for _, high in self._root.texts if high < start), default=0)
            marks = re.finditer(r"#[^\r\n]*|[:-]", self.text[start : node.start])
            start += max(match.end() for match in marks if match[0][0] != "#")
        return self._spliced(start, node.end, " " * (self.text[start - 1] not in " \t[") + value)

    def _added(self, node: _Node, entry: str) -> str:
        """With one more entry, which is `key: value` or a list's item."""
        assert node.entries is not None
        last = list(node.entries.values())[-1:]
        if not node.is_block:
            end = last[0][1].end if last else node.end - 1
            return self._spliced(end, end, ", " * bool(last) + entry)
        end, dash = self._line_end(node.end), "- " * isinstance(node.data, list)
        return self._spliced(end, end, self.newline + self._indent(last[0][0]) + dash + entry)

    def _nearest(self, path: FieldPath) -> tuple[_Node, FieldPath]:
        """The last node on a path that is written out, and the rest of the path."""
        node = self._root
        while path and node.entries and path[0] in node.entries:
            node, path = node.entries[path[0]][1], path[1:]
        return node, path

    def with_value(self, path: FieldPath, value: Any) -> str:
        """With a value in place. What came through an alias is written out, and changes only here."""
        node, rest = self._nearest(path)
        data = _assigned(node.data, rest, value)
        if not rest or node.entries is None:
            return self._replaced(node, flow(data))
        key, inner = str(rest[0]), data[rest[0]]
        if (
            node is self._root and node.is_block and isinstance(inner, dict) and inner
        ):  # a new part, as a block
            lines = (
                f"{self.newline}{self._indent(node.start)}  {own}: {flow(item)}"
                for own, item in inner.items()
            )
            return self._added(node, f"{key}:{''.join(lines)}")
        return self._added(node, f"{flow(key)}: {flow(inner)}")

    def without(self, path: FieldPath) -> str:
        """Without a key or a list's item."""
        (holder, rest), key = self._nearest(path[:-1]), path[-1]
        if rest or holder.entries is None or key not in holder.entries or len(holder.entries) == 1:
            data = holder.data
            for part in rest:
                data = data[part]
            if holder.entries and not rest and key not in holder.entries:  # it is merged in from elsewhere
                return self.with_value(path, None)
            data = copy.copy(data)
            del data[key]
            return self.with_value(path[:-1], data)
        entries = list(holder.entries.values())
        number = list(holder.entries).index(key)
        (start, node), line = entries[number], self._line_start(entries[number][0])
        if holder.is_block and not self.text[line:start].strip():
            return self._spliced(
                line, min(own for own in self._lines if own > node.end or own == len(self.text)), ""
            )
        if entries[number + 1 :]:
            return self._spliced(start, entries[number + 1][0], "")
        return self._spliced(entries[number - 1][1].end, node.end, "")

    def with_entry(self, path: FieldPath) -> str:
        """With one more, empty entry in a list. A single entry that stood without its list gets one."""
        node, rest = self._nearest(path)
        data = node.data
        for part in rest:
            data = data[part]
        if rest or node.entries is None:
            return self.with_value(path, [*(data if isinstance(data, list) else [data]), {}])
        if isinstance(data, list):
            return self._added(node, "{}")
        if not node.is_block:
            return (
                self.text[: node.start]
                + f"[{self.text[node.start : node.end]}, {{}}]"
                + self.text[node.end :]
            )
        start, end = next(iter(node.entries.values()))[0], self._line_end(node.end)
        indented = LINE_END.sub(r"\g<0>  ", self.text[start:end])
        return f"{self.text[:start]}- {indented}{self.newline}{self._indent(start)}- {{}}{self.text[end:]}"
