"""A command that starts before it is known, so that the page's next job need not wait for its libraries.

It reads its arguments as one line of JSON. If its input ends first, the server has gone, and so does it.
"""

import importlib
import json
import os
import sys


def main() -> None:
    """Load what a job needs, wait for its arguments, and run it."""
    from impactsim.app.cli.main import main as run_command
    from impactsim.app.commands.trials import start_workers_ahead

    start_workers_ahead()
    for name in ("app.commands.assess", "reports.sheets.assess_report"):
        importlib.import_module(f"impactsim.{name}")
    if not (line := sys.stdin.readline()):
        os._exit(0)  # its workers end with it
    sys.argv[1:] = json.loads(line)
    run_command()


if __name__ == "__main__":
    main()
