"""What a survey finds for each column."""

import math
from dataclasses import dataclass

from impactsim.base.verdicts import FailureMode, Verdict


@dataclass(frozen=True)
class SurveyRow:
    """One column's result. `row` is its number in the spreadsheet, and `sheet` its page in the output."""

    name: str
    row: int
    verdict: Verdict | None
    utilisation: float | None = None
    failure_mode: FailureMode | None = None
    message: str = ""
    position: tuple[float, float] | None = None
    code_utilisation: float | None = None  # the larger of the code's own two checks
    sheet: str | None = None
    repair: str | None = None
    cost: float | None = None
    fails_the_code: bool = False  # also where a check finds no resistance, and so has no utilisation

    @property
    def urgency(self) -> tuple[bool, float]:
        """A key that sorts the columns without an answer first, and then by falling utilisation."""
        answered = self.verdict in (Verdict.ADEQUATE, Verdict.INADEQUATE)
        return answered, -(math.inf if self.utilisation is None else self.utilisation)
