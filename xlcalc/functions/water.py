"""Water and the atmosphere."""

from xlcalc.formulas import water
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject

_TEMPERATURE = (Argument("temperatura_c", "Temperatura da água", "°C", least=0, most=100),)
_TABLES = "tabelas usuais de propriedades da água"

SUBJECT = Subject(
    "Água e atmosfera",
    (
        Function(
            "XC_VISCOSIDADE",
            "Viscosidade cinemática da água.",
            _TEMPERATURE,
            "m²/s",
            water.kinematic_viscosity,
            Example((25,), 0.893e-6, 0.0005e-6, _TABLES),
        ),
        Function(
            "XC_MASSA_ESPECIFICA",
            "Massa específica da água.",
            _TEMPERATURE,
            "kg/m³",
            water.density,
            Example((20,), 998.2, 0.05, _TABLES),
        ),
        Function(
            "XC_PRESSAO_VAPOR",
            "Pressão absoluta de vapor da água.",
            _TEMPERATURE,
            "mca",
            water.vapour_head,
            Example((25,), 0.323, 0.0005, f"{_TABLES}: 3.170 Pa"),
        ),
        Function(
            "XC_PRESSAO_ATM",
            "Pressão da atmosfera padrão em uma altitude.",
            (Argument("altitude_m", "Altitude", "m", least=-500, most=11000),),
            "mca",
            water.atmospheric_head,
            Example((1000,), 9.162, 0.0005, "atmosfera padrão: 89.875 Pa"),
        ),
    ),
)
