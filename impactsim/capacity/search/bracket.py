"""Closes in on the largest amplitude that survives. It knows nothing of what a trial is."""

import math
from dataclasses import dataclass, field

_FIRST_STEP = 0.05
_MOST_UNRELIABLE = 3
_MOST_TRIALS = 40
_RANGE = 300  # no amplitude further than this factor from the guess is tried
_PROBES = 0.9, 1.1  # of the capacity, to test that the outcomes are monotonic


def _tidy(value: float) -> float:
    return float(f"{value:.4g}")


@dataclass
class Bracket:
    """The amplitudes between which a capacity has been narrowed."""

    guess: float
    tolerance: float
    ceiling: float = math.inf
    plain: bool = True  # also tries loads well below and above the capacity
    outcomes: dict[float, bool | None] = field(default_factory=dict)  # survived; None if unreliable

    @property
    def upper(self) -> float | None:
        """The lowest amplitude seen to fail."""
        return min((a for a, survived in self.outcomes.items() if survived is False), default=None)

    @property
    def lower(self) -> float:
        """The highest amplitude seen to survive below that."""
        upper = self.upper or math.inf
        return max((a for a, survived in self.outcomes.items() if survived and a < upper), default=0.0)

    @property
    def closed(self) -> bool:
        """Whether the bracket is narrow enough for the search to end."""
        upper = self.upper
        return upper is not None and (
            upper <= self.lower * (1 + self.tolerance) or upper < self.guess / _RANGE
        )

    @property
    def monotonic(self) -> bool:
        """Whether no survival lies above a failure."""
        return not any(survived and a > (self.upper or math.inf) for a, survived in self.outcomes.items())

    @property
    def stride(self) -> float:
        """The factor by which to look further, while the capacity is known from one side only."""
        return 1 + _FIRST_STEP * 2.0 ** (len(self.outcomes) - 1)

    def _probe(self) -> float | None:
        """Near the capacity, outcomes scatter with the cracks' paths. A lone survivor must not count."""
        lower, wanted = self.lower, [share * self.lower for share in _PROBES * self.plain]
        if not any(survived and 0.93 * lower < a < lower for a, survived in self.outcomes.items()):
            wanted.insert(0, _tidy(0.96 * lower))
        return next((amplitude for amplitude in wanted if amplitude not in self.outcomes), None)

    def next(self, estimate: float | None = None) -> float | None:
        """The amplitude to try, or None when the search is over or must be given up.

        An `estimate` of the capacity only chooses where to look.
        """
        unreliable = sum(survived is None for survived in self.outcomes.values())
        if unreliable >= _MOST_UNRELIABLE or len(self.outcomes) >= _MOST_TRIALS:
            return None
        lower, upper = self.lower, self.upper
        if self.closed:
            return self._probe() if lower else None
        stride = self.stride
        if estimate and lower and not upper:
            stride = min(
                max(estimate / lower, 1 + 0.95 * self.tolerance * 2 ** max(len(self.outcomes) - 2, 0)), 2
            )
        if lower and upper:
            # An unreliable trial tells nothing, so the next one stands beside it.
            shares = [0.5, 0.3, 0.7, 0.4]
            parts = math.ceil(math.log(upper / lower) / math.log(1 + 0.97 * self.tolerance))
            if not self.plain and parts > 1:  # no more cuts than the tolerance needs
                shares.insert(0, (parts + 1) // 2 / parts)
            choices = [lower * (upper / lower) ** share for share in shares]
        else:
            start = lower * stride if lower else upper / stride if upper else self.guess
            choices = [min(start, self.ceiling) * nudge for nudge in (1, 0.98, 0.96, 0.94)]
        if lower >= min(self.ceiling, self.guess * _RANGE):
            return None
        return next((a for a in map(_tidy, choices) if a not in self.outcomes), None)
