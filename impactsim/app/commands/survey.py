"""An assessment for every row of a spreadsheet."""

import json
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from concurrent import futures
from contextlib import ExitStack, suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from impactsim.app.commands.survey_job import FORMAT_VERSION, ColumnJob, Record, compute_column, record_name
from impactsim.app.commands.trials import compile_once
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError, field_name
from impactsim.base.folder import open_folder, write_atomically, write_json
from impactsim.base.progress import Progress, silent
from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.base.words import counted
from impactsim.base.workers import local_workers
from impactsim.reports.layout.page import framed
from impactsim.reports.layout.units import Units
from impactsim.reports.sheets.survey_report import repair_sheet, survey_page
from impactsim.reports.sheets.workbooks import write_results
from impactsim.scenario.fields import replaced
from impactsim.scenario.files.writer import as_data, copy_named_files
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.imported import imported_mesh
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.survey.result import SurveyRow
from impactsim.studies.survey.table import SurveyTable

_FILES = ("summary.json", "report.html", "survey.csv", "survey.xlsx")
_CSV = (
    "name",
    "verdict",
    "utilisation",
    "failure_mode",
    "message",
    "code_utilisation",
    "repair",
    "cost",
    "sheet",
)
_IN_HAND = 200  # columns that are with the workers at once, which bounds the memory


def _write_repaired(text: str, scenario: Scenario, sheet: Path) -> None:
    """Write a repaired scenario beside its sheet, with its own copies of any files that it names."""
    with tempfile.TemporaryDirectory() as place:
        copy_named_files(scenario, Path(place))
        for copy in Path(place).iterdir():
            own = sheet.with_suffix(f".{copy.name}")
            shutil.move(copy, own)
            text = text.replace(copy.name, own.name)
    sheet.with_suffix(".repaired.yaml").write_text(text, encoding="utf-8")


def _scenario_of(table: SurveyTable, row: int) -> Scenario | InputError:
    """A row's scenario, or why it is refused."""
    try:
        scenario = table.scenario(row)
        if variants.transverse_of(scenario).push:
            raise InputError(
                "a push sets no demand. Give a hit, or a `static_force`", ("loads", "transverse")
            )
        resolve(scenario)
    except InputError as error:
        return error if error.file else table.located(error, row)
    return scenario


def read_survey(path: Path, base: Scenario) -> dict[str, Any]:
    """What a survey would compute: each column's scenario in SI or its refusal, and the notes."""
    table = SurveyTable(path, base)
    found = ((table.name(row), _scenario_of(table, row)) for row in table.rows)
    columns = [
        {"name": name, "scenario": None, "message": own.sentence}
        if isinstance(own, InputError)
        else {"name": name, "scenario": as_data(own), "message": " ".join(mistake_notes(own))}
        for name, own in found
    ]
    headings = {
        text: field_name(heading.path) or heading.own
        for block in table.blocks
        for text, heading in zip(block.header.texts.values(), block.header.headings.values(), strict=True)
    }
    return {"columns": columns, "notes": table.notes, "headings": headings}


class _Survey:
    """The rows of a table on their way to results. A finished column's record is kept in `store`."""

    def __init__(self, table: SurveyTable, store: Path, units: Units, repair: bool) -> None:
        self.table, self.store, self.units, self.repair = table, store, units, repair
        self.refused: dict[int, InputError] = {}
        self.names: dict[int, str] = {}  # of each row's record
        for row in table.rows:
            if isinstance(found := _scenario_of(table, row), InputError):
                self.refused[row] = found
            else:
                self.names[row] = record_name(found, units)

    def _record(self, name: str) -> Record | None:
        """A stored record. One that is damaged, or lacks a repair that is wanted, counts as missing."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            record: Record = json.loads((self.store / name).read_text(encoding="utf-8"))
            lacking = self.repair and record["verdict"] == Verdict.INADEQUATE and "repair" not in record
            return record if record["format_version"] == FORMAT_VERSION and not lacking else None
        return None

    def _finish(self, name: str, found: Record | InputError) -> None:
        if isinstance(found, InputError):
            self.refused |= {
                row: self.table.located(found, row) for row, own in self.names.items() if own == name
            }
        else:
            write_atomically(self.store / name, json.dumps(found))

    def _jobs(self, missing: dict[str, int]) -> Iterator[tuple[str, ColumnJob]]:
        for name, row in missing.items():
            scenario = self.table.scenario(row)
            try:
                yield name, ColumnJob(scenario, imported_mesh(Member.of(scenario)), self.units, self.repair)
            except InputError as error:
                self._finish(name, error)

    def compute(self, jobs: int | None, executor: futures.Executor | None, progress: Progress) -> None:
        """Compute each different column that has no record yet."""
        distinct = {name: row for row, name in self.names.items()}
        missing = {name: row for name, row in distinct.items() if self._record(name) is None}
        progress(
            f"{counted(len(self.table.rows), 'row')}, {counted(len(distinct), 'different column')}, "
            f"{len(missing)} to compute.",
            None,
        )
        running: dict[futures.Future[Record | InputError], str] = {}
        done = 0

        def collect(wait: bool) -> None:
            nonlocal done
            for future in futures.wait(running, None if wait else 0, futures.FIRST_COMPLETED).done:
                self._finish(running.pop(future), future.result())
                done += 1
                progress("Columns", done / len(missing))

        with local_workers(jobs, executor) as workers:
            if missing and executor is None:
                compile_once(workers, jobs, progress)
            for name, job in self._jobs(missing):
                running[workers.submit(compute_column, job)] = name
                collect(wait=len(running) >= _IN_HAND)
            while running:
                collect(wait=True)

    def _write_pages(self, row: SurveyRow, record: Record, folder: Path) -> SurveyRow:
        """Write a column's sheet and any repair, under names that hold nothing but letters and digits."""
        plain = "-".join(re.findall(r"[A-Za-z0-9]+", row.name))[:40]
        sheet, titled = f"columns/{row.row:04d}-{plain}.html", replaced(self.table.base, title=row.name)
        signed = row.verdict != Verdict.UNRELIABLE
        files = {sheet: framed("Assessment under impact", titled, record["sheet"], self.units, signed)}
        (folder / "columns").mkdir(exist_ok=True)
        if self.repair and (repair := record.get("repair")):
            files[repair_sheet(sheet)] = framed("Repair", titled, repair["page"], self.units, False)
            if repair["scenario"]:
                _write_repaired(repair["scenario"], self.table.scenario(row.row), folder / sheet)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8", errors="replace")
        return replace(row, sheet=sheet)

    def results(self, folder: Path | None) -> Iterator[SurveyRow]:
        """Each row's result. With a folder, its pages are written there."""
        for number in self.table.rows:
            row = SurveyRow(
                self.table.name(number), number, Verdict.REFUSED, position=self.table.position(number)
            )
            if number in self.refused:
                yield replace(row, message=self.refused[number].sentence)
                continue
            record = self._record(self.names[number]) or {}
            figures = {
                key: record[key] for key in ("utilisation", "code_utilisation", "fails_the_code", "message")
            }
            mode = FailureMode(record["failure_mode"]) if record["failure_mode"] else None
            row = replace(row, verdict=Verdict(record["verdict"]), failure_mode=mode, **figures)
            if self.repair and (repair := record.get("repair")):
                row = replace(row, repair=repair["words"], cost=repair["cost"])
            yield self._write_pages(row, record, folder) if folder else row


def survey(
    table: str | os.PathLike[str],
    base: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    repair: bool = False,
    units: str = "si",
    jobs: int | None = None,
    executor: futures.Executor | None = None,
    progress: Progress = silent,
) -> list[SurveyRow]:
    """The assessment of every column in a CSV or XLSX table, whose rows change the `base` scenario.

    With `repair`, each inadequate column also gets its least repair. A row that cannot be read is refused.
    """
    shown, read = Units.named(units), SurveyTable(Path(table), base)
    with ExitStack() as stack:
        folder = (
            stack.enter_context(open_folder(output, "survey", _FILES, progress))
            if output is not None
            else None
        )
        store = (
            folder.path / "computed" if folder else Path(stack.enter_context(tempfile.TemporaryDirectory()))
        )
        store.mkdir(exist_ok=True)
        work = _Survey(read, store, shown, repair)
        notes = [*read.notes, *(["A survey leaves out the base scenario's `frame`."] if base.frame else [])]
        for line in (*notes, *(f"Refused: {error.sentence}" for error in work.refused.values())):
            progress(line, None)
        work.compute(jobs, executor, progress)
        if folder is None:
            return list(work.results(None))
        folder.clear()  # a survey that was killed may have staged the pages of other rows
        rows = list(work.results(folder.staging))
        cells = (
            [" ".join(row.message.split()) if key == "message" else getattr(row, key) for key in _CSV]
            for row in rows
        )
        write_csv(folder.staging / "survey.csv", _CSV, cells)
        write_results(read, rows, folder.staging / "survey.xlsx")
        survey_page(replaced(base, title=read.path.stem), rows, notes, shown).write(folder.staging)
        write_json(
            folder.staging / "summary.json",
            {"format_version": FORMAT_VERSION, "rows": list(map(asdict, rows))},
        )
        folder.commit()
    return rows
