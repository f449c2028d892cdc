"""Commands that make and inspect files."""

import json
from pathlib import Path
from typing import Annotated

import typer

from impactsim.app import EXAMPLES
from impactsim.app.cli.console import Overrides, ScenarioPath, opened, read, say, warn
from impactsim.base.errors import InputError
from impactsim.scenario.schema import Scenario

SCHEMA_FILE = "impactsim.schema.json"


def _schema_text() -> str:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **Scenario.model_json_schema()}
    return json.dumps(schema, indent=1) + "\n"  # plain ASCII, which no console or redirection can garble


def init(
    file: Annotated[Path, typer.Argument(help="The scenario to write, or a survey's .xlsx.")] = Path(
        "scenario.yaml"
    ),
    example: Annotated[
        str | None,
        typer.Option(help="car, car-park, hollow-pier, pier, corroded, intact, two-patches, frame or life."),
    ] = None,
) -> None:
    """Write a commented scenario to start from, and the schema that gives editors completion."""
    from impactsim.base.folder import writing_to

    workbook = file.suffix.lower() == ".xlsx"
    example = example or ("car" if workbook else "corroded")
    names = sorted(path.stem for path in EXAMPLES.glob("*.yaml"))
    if example.lower() not in names:
        raise InputError(f"'{example}' is not an example. Use one of: {', '.join(names)}", file="--example")
    if file.exists():
        raise InputError("exists already, and is left alone. Give another name", file=str(file))
    if workbook:
        return _init_survey(file, example)
    text = (EXAMPLES / f"{example.lower()}.yaml").read_text(encoding="utf-8")
    with writing_to(file):
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"# yaml-language-server: $schema={SCHEMA_FILE}\n{text}", encoding="utf-8")
        if not file.with_name(SCHEMA_FILE).exists():
            file.with_name(SCHEMA_FILE).write_text(_schema_text(), encoding="utf-8")
    say(f"Wrote {file}. Edit it, then: impactsim assess {file} -o out")
    return None


def _init_survey(file: Path, example: str) -> None:
    """Write a workbook to fill in, and a base scenario beside it unless there is one."""
    from impactsim.base.folder import writing_to
    from impactsim.reports.sheets.workbooks import write_blank

    base = file.with_suffix(".yaml")
    if not base.exists():
        init(base, example)
    with writing_to(file):
        write_blank(file)
    say(f"Wrote {file}. Fill it in, then: impactsim survey {file} --base {base} -o out")


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="On 127.0.0.1; 0 takes any free one.")] = 8765,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
) -> None:
    """Open a page with a form, a drawing and the results. It keeps its files in the current folder."""
    from impactsim.app.serve import server

    server.serve(Path.cwd(), port, browser, lambda line: print(line, flush=True))


def schema(
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it here.")
    ] = None,
) -> None:
    """Print the JSON Schema of scenario files."""
    from impactsim.base.folder import writing_to

    if output is None:
        return print(_schema_text(), end="")
    with writing_to(output):
        output.write_text(_schema_text(), encoding="utf-8")
    return None


def check(
    path: ScenarioPath,
    overrides: Overrides = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the resolved scenario, in SI.")] = False,
) -> None:
    """Validate a scenario without running it."""
    from impactsim.scenario.files.writer import as_data, inputs, readings
    from impactsim.structure.member import Member
    from impactsim.structure.mesh.grid import check_size

    source = read(path, overrides)
    with source.locating_errors():
        scenario = source.scenario
        member = Member.of(scenario)
        if scenario.mesh.file:
            from impactsim.structure.mesh.imported import imported_mesh, section_slips

            if solid := imported_mesh(member):
                warn(source, section_slips(member, solid))
        else:
            check_size(member)
        if as_json:
            print(json.dumps(as_data(scenario), indent=2))
        else:
            found = [f"  {key}: '{text}' is {value}" for key, text, value in readings(source.typed, scenario)]
            say(
                f"{path} is valid.",
                *(["Read:", *found] if found else []),
                "Assumed:",
                *(f"  {key}: {value}" for key, value, assumed in inputs(scenario) if assumed),
            )


def mesh(
    path: ScenarioPath,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help=".vtu, .msh, .inp or .k")],
    overrides: Overrides = None,
) -> None:
    """Write the mesh, with zones and bars as named sets."""
    from impactsim.app.commands.meshing import write_mesh

    with opened(path, overrides) as scenario:
        write_mesh(scenario, output)
    say(f"Wrote {output}, in metres.")


def view(
    path: Annotated[Path, typer.Argument(metavar="DIR|SCENARIO", help="A result folder, or a scenario.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write a .png, or a .gif and its stills."),
    ] = None,
    field: Annotated[
        str | None,
        typer.Option(help="damage, crack_width, crushing, stress, bar_stress, displacement or zone."),
    ] = None,
    scale: Annotated[float | None, typer.Option(min=0, max=1e6, help="Magnify the deformation.")] = None,
    cut: Annotated[bool, typer.Option(help="Cut away the near half of the concrete.")] = True,
    overrides: Overrides = None,
) -> None:
    """Look at a result, or at a model before any run. With no display, write pictures."""
    from impactsim.app.commands.viewing import view_model, view_result

    field = field and field.lower().replace("-", "_")
    if path.is_dir():
        written = view_result(path, field, scale, cut, output)
    else:
        with opened(path, overrides) as scenario:
            written = view_model(scenario, path.stem, field, cut, output)
    if written:
        say(f"Wrote {written}.")
