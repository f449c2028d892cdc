"""A command's progress and answer as values, for a program that has started it."""

import json
import os
from typing import Any

VARIABLE = "IMPACTSIM_EVENTS"  # when it is set, standard output carries one JSON object a line


def are_wanted() -> bool:
    """Whether a program, and not a person, reads this command's output."""
    return bool(os.environ.get(VARIABLE))


def emit(**event: Any) -> None:
    """Send one event: a `stage` with the share that is `done`, or `lines` for the user.

    The last has `answered`, once the result is written.
    """
    print(json.dumps(event), flush=True)
