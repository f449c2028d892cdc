"""The words with which an analysis answers. Each is also the string that the result files hold."""

from enum import StrEnum

ALSO = ", and "  # between the kinds of damage in a survivor's reason
MOST_HOURGLASS = 0.1  # of the internal work


class _Word(StrEnum):
    def __repr__(self) -> str:
        """That of the plain string, so that a printed result reads as the files do."""
        return repr(self.value)


class Verdict(_Word):
    """How a run, an assessment or a search for a repair has ended."""

    SURVIVED = "survived"
    FAILED = "failed"
    FAILED_UNDER_PRELOAD = "failed_under_preload"
    ADEQUATE = "adequate"
    INADEQUATE = "inadequate"
    NOT_NEEDED = "not_needed"
    REPAIRED = "repaired"
    NONE_FOUND = "none_found"
    REFUSED = "refused"  # a survey's row that cannot be read
    UNRELIABLE = "unreliable"  # the numerics cannot be trusted, so there is no answer


class FailureMode(_Word):
    """The way in which a member has failed."""

    FLEXURE = "flexure"
    SHEAR = "shear"
    CRUSHING = "crushing"
    BAR_BUCKLING = "bar_buckling"
    BAR_RUPTURE = "bar_rupture"
    INSTABILITY = "instability"


def hourglass_warning(ratio: float) -> str | None:
    """The warning that a run with this share of hourglass work carries, if any."""
    words = f"Hourglass work is {ratio:.0%} of the internal work. Check it with `--convergence`."
    return words if ratio > MOST_HOURGLASS else None


def stored_words(verdict: str, mode: str | None) -> dict[str, Verdict | FailureMode | None]:
    """A file's verdict and failure mode, as the fields of a result."""
    return {"verdict": Verdict(verdict), "failure_mode": FailureMode(mode) if mode else None}
