"""One column of a survey, from its scenario to its finished pages, as a job that any worker can take."""

import hashlib
import math
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from impactsim.base.digest import PACKAGE, sources_in
from impactsim.base.errors import InputError
from impactsim.base.progress import silent
from impactsim.base.verdicts import Verdict
from impactsim.base.workers import local_workers
from impactsim.capacity.search.schedule import run_searches
from impactsim.capacity.search.trial import TrialStore
from impactsim.fe import validated
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.writer import fingerprint, given_text
from impactsim.scenario.schema import Scenario
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.envelope import envelope_search
from impactsim.studies.assess.reconcile import reconcile
from impactsim.studies.assess.remarks import with_remarks
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.repair.search import RepairResult, repair_search

FORMAT_VERSION = 1
Record = dict[str, Any]


@cache
def _whole_digest() -> str:
    """The digest of all that goes into a column's pages."""
    paths = [*sources_in(PACKAGE, ["."]), *sorted(PACKAGE.glob("reports/*/*.html")), validated.FILE]
    return hashlib.sha256("\0".join(path.read_text(encoding="utf-8") for path in paths).encode()).hexdigest()


def record_name(scenario: Scenario, units: Units) -> str:
    """The name under which a column's record is kept. Equal columns have the same."""
    given = scenario.model_dump_json(exclude_unset=True, exclude={"mesh": {"file"}})
    text = f"{given}{scenario._doubts.found}{fingerprint(scenario)}{units}{_whole_digest()}"
    return hashlib.sha256(text.encode()).hexdigest()[:24] + ".json"


@dataclass(frozen=True)
class ColumnJob:
    """One column to assess and, with `repair`, to repair if it is inadequate."""

    scenario: Scenario
    mesh: Solid | None
    units: Units
    repair: bool
    digest: str = field(default_factory=_whole_digest)


def _assessment(job: ColumnJob, result: DesignResult) -> Record:
    from impactsim.reports.sheets.assess_report import assess_page

    case = result.governing or job.scenario
    page = assess_page(case, result, reconcile(case, result), job.units)
    by_code = result.code_checks.worst.utilisation if result.code_checks else None
    lines = [
        *([] if result.design_capacity else page.verdict[1 : 2 + (result.governs != "model")]),
        *result.notes,
    ]
    lines += ["One of the code's own checks finds no resistance at all."] if by_code == math.inf else []
    return {
        "verdict": result.verdict,
        "utilisation": result.utilisation,
        "failure_mode": result.failure_mode,
        "code_utilisation": None if by_code == math.inf else by_code,
        "fails_the_code": bool(result.code_checks and result.code_checks.failed),
        "message": "\n".join(map(job.units.text, lines)),
        "sheet": page.content(),
    }


def _repair(job: ColumnJob, result: RepairResult) -> Record:
    from impactsim.reports.sheets.repair_report import NAMES, repair_page, size_words

    best = result.best
    return {
        "words": job.units.text(f"{NAMES[best.kind]}: {size_words(best)}") if best else "none found",
        "cost": best and best.cost,
        "scenario": best and given_text(best.scenario),
        "page": repair_page(job.scenario, result, job.units).content(),
    }


def compute_column(job: ColumnJob) -> Record | InputError:
    """A column's record. What is wrong with one column is returned, so that it stops no other."""
    if job.digest != _whole_digest():
        raise InputError("a worker runs another version of impactsim. Install the same one everywhere")
    search: Any = repair_search if job.repair else envelope_search
    try:
        with local_workers(1) as workers, job.units.in_use():
            (found,) = run_searches([search(job.scenario, job.mesh)], workers, TrialStore(None), silent)
            record = _assessment(job, found.before if job.repair else with_remarks(job.scenario, found))
            if job.repair and record["verdict"] == Verdict.INADEQUATE:
                record["repair"] = _repair(job, found)
    except InputError as error:
        return error
    return {"format_version": FORMAT_VERSION, **record}
