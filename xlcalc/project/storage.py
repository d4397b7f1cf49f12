"""Localities: the water they need and the storage they have."""

from xlcalc.formulas import treatment
from xlcalc.project.fields import number, text
from xlcalc.project.origins import USUAL
from xlcalc.project.project import Project, by_name, derived, in_stage
from xlcalc.project.records import Record


class LocalityRow(Record):
    sheet = "Localidades"
    rare = True
    about = (
        "A demanda do dia de maior consumo e a reservação de cada localidade. Para valores por etapa, repita a "
        "coluna com o nome da etapa, como 'Volume diário 2ª Etapa (m³)'."
    )

    name = text("Localidade", "Cada uma é verificada em separado.")
    flow = (
        number("Vazão máxima diária", "L/s", "Durante as horas de adução.", above=0, maximum=1e6)
        .per_stage()
        .usual()
    )
    hours = (
        number("Horas de adução", "h/dia", "Em que essa vazão chega.", minimum=1, maximum=24)
        .optional()
        .usual()
    )
    volume = number("Volume diário", "m³", "Em lugar da vazão.", above=0, maximum=1e8).per_stage()
    ground = number("Reservação apoiada existente", "m³", "Volume útil.", minimum=0).default(0).usual()
    elevated = number("Reservação elevada existente", "m³", "Volume útil.", minimum=0).default(0).usual()
    new = number(
        "Reservação nova",
        "m³",
        "Total construído até a etapa, que vale para as seguintes. Vazio em todas: o menor que atende.",
        minimum=0,
    ).per_stage()
    share = number("Fração a reservar", "%", "Do volume diário.", minimum=1, maximum=1000).default(
        100 / 3, f"um terço, {USUAL}"
    )


@derived
def localities(project: Project) -> dict[str, LocalityRow]:
    return by_name(project.rows(LocalityRow))


def daily_volume(row: LocalityRow, stage: str) -> float:
    """What a locality takes on the day of highest use [m³]."""
    flow, volume = in_stage(row.flow, stage), in_stage(row.volume, stage)
    who = f"{row.name} na {stage}" if stage else row.name
    if flow and volume:
        raise row.error("volume", f"Há vazão e volume diário para {who}.", "Deixe só um dos dois.")
    if volume:
        return volume[0]
    if flow is None:
        raise row.error(
            "name", f"Falta a demanda de {who}.", "Informe a vazão máxima diária ou o volume diário."
        )
    return float(treatment.daily_volume(flow[0], row.need("hours", "para passar da vazão ao volume diário")))
