"""What each command does to one file. The heavy imports wait until here, so that `--help` is quick."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from xlcalc.cli.batch import Done

if TYPE_CHECKING:
    from xlcalc.project.project import Progress
    from xlcalc.transient import Engine


def run(
    outputs: Mapping[Path, Path | None],
    overrides: Mapping[str, str],
    engine: "Engine",
    file: Path,
    progress: "Progress | None",
) -> Done:
    from xlcalc import job

    outcome = job.run(file, outputs[file], overrides=overrides, engine=engine, progress=progress)
    return Done(file, outcome.results, outcome.path, outcome.messages)


def size(output: Path | None, file: Path, progress: "Progress | None") -> Done:
    from xlcalc import job

    outcome = job.size(file, output, progress=progress)
    return Done(file, outcome.results, outcome.path, outcome.messages)


def check(overrides: Mapping[str, str], engine: "Engine", file: Path, progress: "Progress | None") -> Done:
    from xlcalc import job

    return Done(file, job.compute(file, overrides=overrides, engine=engine, progress=progress))


def report(output: Path, template: Path | None, file: Path, progress: "Progress | None") -> Done:
    from xlcalc import job

    results = job.report(file, output, template=template, progress=progress)
    return Done(
        file, results, output, ("Para numerar as páginas do sumário, no Word: selecione tudo e tecle F9.",)
    )


def export(output: Path, stage: str | None, file: Path, progress: "Progress | None") -> Done:
    from xlcalc import job

    return Done(file, written=output, messages=job.export(file, output, stage=stage))


def init(example: str | None, chapters: list[str], file: Path, progress: "Progress | None") -> Done:
    from xlcalc import job

    if added := job.init(file, example=example, chapters=chapters):
        return Done(file, written=file, messages=(f"Planilhas acrescentadas: {', '.join(added)}.",))
    return Done(file, messages=("A pasta já tem essas planilhas de entrada.",))
