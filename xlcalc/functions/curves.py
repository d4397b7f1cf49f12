"""Pump curves: the operating point, the affinity laws and inertia."""

import numpy as np

from xlcalc.formulas import curves, pumps
from xlcalc.formulas.base import Array, Values
from xlcalc.functions.arguments import NUM, Argument, Grid, Refusal, paired
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import CLOSED_FORM, FLOW, HEAD, LIFT, ROTATION
from xlcalc.units import from_si

_FLOWS = Argument("vazoes_ls", "Vazões da curva de uma bomba, crescentes", "L/s", least=0, table=True)
_HEADS = Argument("alturas_m", "Alturas da curva da bomba", "m", least=0, table=True)
_POWER = Argument("potencia_cv", "Potência no eixo da bomba", "cv", above=0)
_DESIGN_FLOW = Argument("vazao_ls", "Vazão total de projeto", "L/s", above=0)
_DESIGN_HEAD = HEAD.called("amt_m", "AMT do sistema nessa vazão")
_EXPONENT = Argument("expoente", "Expoente da vazão (1,85 com Hazen-Williams)", default=2, least=1, most=2)
_BELOW_LIFT = "A AMT é menor que o desnível. Confira a ordem dos argumentos."


def _system_head(total: Values, lift: Values, flow: Values, head: Values, exponent: Values) -> Array:
    return np.where(head >= lift, curves.system_head(total, lift, flow, head, exponent), np.nan)


def _operating_point(
    flows: Grid, heads: Grid, lift: float, flow: float, head: float, count: float, exponent: float
) -> list[list[float]]:
    xs, ys = paired(_FLOWS, flows, _HEADS, heads)
    if head < lift:
        raise Refusal(NUM, _BELOW_LIFT)

    def system(total: float) -> float:
        return float(_system_head(total, lift, flow, head, exponent))

    total = curves.operating_flow(curves.PumpCurve(tuple(xs), tuple(ys)), int(count), system)
    if total is None:
        raise Refusal(
            NUM, "As curvas não se cruzam entre os pontos dados. Amplie a curva ou escolha outra bomba."
        )
    return [[from_si(total, "L/s"), system(total)]]


def _affinity(name: str, what: str, quantity: Argument, exponent: int) -> Function:
    power = ("", " ao quadrado", " ao cubo")[exponent - 1]
    return Function(
        name,
        f"{what} da bomba em outra rotação: varia com a razão das rotações{power}.",
        (quantity, ROTATION, ROTATION.called("nova_rotacao_rpm", "Nova rotação")),
        quantity.unit,
        lambda value, old, new: pumps.affinity(value, new / old, exponent),
        Example((40, 3500, 1750), 40 / 2**exponent, 1e-9, f"{CLOSED_FORM}: metade da rotação"),
    )


SUBJECT = Subject(
    "Curvas de bombas",
    (
        Function(
            "XC_CURVA_SISTEMA",
            "Altura do sistema em uma vazão: H = desnível + r Q^expoente, passando pelo ponto de projeto.",
            (FLOW, LIFT, _DESIGN_FLOW.called("vazao_projeto_ls", _DESIGN_FLOW.help), _DESIGN_HEAD, _EXPONENT),
            "m",
            _system_head,
            Example((20, 10, 10, 12.5), 20, 1e-9, f"{CLOSED_FORM}: 10 + 2,5 × 2²"),
            _BELOW_LIFT,
        ),
        Function(
            "XC_PONTO_OPERACAO",
            "Vazão total (L/s) e altura (m), em duas células, onde a curva das bombas cruza a do sistema: "
            "H = desnível + r Q^expoente, passando pelo ponto de projeto. A curva da bomba é reta entre os pontos.",
            (
                _FLOWS,
                _HEADS,
                LIFT,
                _DESIGN_FLOW,
                _DESIGN_HEAD,
                Argument("bombas", "Bombas iguais em paralelo", default=1, least=1, most=100, whole=True),
                _EXPONENT,
            ),
            "",
            _operating_point,
            Example(
                (((0,), (10,), (40,)), ((28,), (25,), (10,)), 10, 10, 12.5),
                20,
                1e-9,
                f"{CLOSED_FORM}: 30 - Q/2 = 10 + Q²/40",
            ),
            spills=True,
        ),
        _affinity("XC_AFINIDADE_VAZAO", "Vazão", FLOW, 1),
        _affinity("XC_AFINIDADE_ALTURA", "Altura", HEAD, 2),
        _affinity("XC_AFINIDADE_POTENCIA", "Potência", _POWER, 3),
        Function(
            "XC_INERCIA",
            "Estimativa do momento de inércia (GD²/4) de bomba e motor, pelas correlações de Thorley. O real pode "
            "ser a metade ou o dobro: prefira o do fabricante.",
            (_POWER, ROTATION),
            "kg·m²",
            pumps.rotor_inertia,
            Example((135.916, 1000), 6.993, 0.0005, f"{CLOSED_FORM}, com 100 kW: 3,071 + 3,922"),
        ),
    ),
)
