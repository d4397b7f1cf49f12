"""What the search for surge protection may use. The pressure limits are the project's own."""

from enum import StrEnum

from xlcalc.project.devices import DeviceKind
from xlcalc.project.fields import choice, integer, text
from xlcalc.project.locations import Located
from xlcalc.project.records import Form


class SizedKind(StrEnum):
    VESSEL = DeviceKind.VESSEL.value
    ONE_WAY = DeviceKind.ONE_WAY.value
    TOWER = DeviceKind.TOWER.value
    FLYWHEEL = DeviceKind.FLYWHEEL.value

    @classmethod
    def _missing_(cls, value: object) -> "SizedKind | None":
        kind = DeviceKind._missing_(value)
        return None if kind is None else cls(kind.value)


class Study(Form):
    sheet = "Estudo de proteção"
    about = (
        "Para o comando 'xlcalc size'. A pressão mínima no transiente e a borda livre vêm de Critérios; a pressão "
        "admissível, do perfil."
    )

    scenario = text(
        "Cenário a proteger",
        "Nome dado em Cenários; os seus dispositivos ficam em todas as alternativas. Vazio: parada de todas as "
        "bombas, sem dispositivos.",
    ).optional()
    most_devices = integer(
        "Máximo de dispositivos novos", "Em cada alternativa.", minimum=1, maximum=12
    ).default(4)
    alternatives = integer("Alternativas a apresentar", "No máximo.", minimum=1, maximum=6).default(3)


class AllowedRow(Located):
    sheet = "Proteções permitidas"
    about = (
        "Para o comando 'xlcalc size': uma linha para cada tipo permitido, ou para cada tipo e local. Sem local, o "
        "xlcalc escolhe. Sem custos, as alternativas são comparadas pelo volume."
    )

    kind = choice("Tipo permitido", SizedKind, "Escolha na lista.")
