"""Velocity and head loss."""

import numpy as np

from xlcalc.formulas import headloss
from xlcalc.formulas.base import Array
from xlcalc.functions.arguments import Argument
from xlcalc.functions.function import Example, Function, Subject
from xlcalc.functions.quantities import (
    BORE,
    CLOSED_FORM,
    FLOW,
    HW_C,
    ITAPIPOCA,
    LENGTH,
    MURIAE,
    RECALQUE,
    ROUGHNESS,
    VISCOSITY,
)

_ROUGHEST = 0.1  # k/D; twice the end of Moody's chart
_TOO_ROUGH = "A rugosidade passa de 10 % do diâmetro. Confira se ambos estão em mm."


def darcy_weisbach(flow: Array, bore: Array, length: Array, roughness: Array, viscosity: Array) -> Array:
    loss = headloss.darcy_weisbach_loss(flow, bore, length, roughness, viscosity)
    return np.where(roughness <= _ROUGHEST * bore, loss, np.nan)


SUBJECT = Subject(
    "Perda de carga",
    (
        Function(
            "XC_VELOCIDADE",
            "Velocidade média no tubo cheio: V = 4Q/(pi D²).",
            (FLOW, BORE),
            "m/s",
            headloss.velocity,
            Example((171.42, 492.5), 0.90, 0.005, f"{ITAPIPOCA}, Quadro 5"),
        ),
        Function(
            "XC_REYNOLDS",
            "Número de Reynolds no tubo cheio: Re = V D/viscosidade.",
            (FLOW, BORE, VISCOSITY),
            "",
            headloss.reynolds,
            Example((10, 100), 127324, 0.5, f"{CLOSED_FORM}: 400.000/pi"),
        ),
        Function(
            "XC_ATRITO",
            "Fator de atrito f de Darcy, pela equação de Colebrook; 64/Re abaixo de Re = 2.000.",
            (
                Argument("reynolds", "Número de Reynolds", above=0),
                Argument("rugosidade_relativa", "Rugosidade dividida pelo diâmetro", least=0, most=_ROUGHEST),
            ),
            "",
            headloss.friction_factor,
            Example((56000, 0.001), 0.024, 0.0005, f"{MURIAE}, elevatória 1"),
        ),
        Function(
            "XC_PERDA_DW",
            "Perda de carga distribuída pela fórmula universal (Darcy-Weisbach), com f de Colebrook.",
            (FLOW, BORE, LENGTH, ROUGHNESS, VISCOSITY),
            "m",
            darcy_weisbach,
            Example((4.387, 100, 100, 0.1), 0.38, 0.005, f"{MURIAE}, elevatória 1: J = 0,0038 m/m"),
            _TOO_ROUGH,
        ),
        Function(
            "XC_PERDA_HW",
            "Perda de carga distribuída por Hazen-Williams: h = 10,643 L Q^1,85/(C^1,85 D^4,87).",
            (FLOW, BORE, LENGTH, HW_C),
            "m",
            headloss.hazen_williams_loss,
            Example((19.26, 200, 1000, 130), 2.22, 0.005, f"{RECALQUE}: j = 0,00222 m/m"),
        ),
        Function(
            "XC_PERDA_LOCAL",
            "Perda de carga localizada: h = K V²/2g.",
            (FLOW, BORE, Argument("coef_k", "Coeficiente K da peça, ou a soma dos coeficientes", least=0)),
            "m",
            headloss.local_loss,
            Example((19.26, 200, 14.29), 0.27, 0.005, RECALQUE),
        ),
        Function(
            "XC_DIAMETRO_BRESSE",
            "Diâmetro econômico pela fórmula de Bresse: D = K raiz(Q).",
            (FLOW, Argument("coef_k", "Coeficiente K de Bresse, em geral de 0,9 a 1,4", above=0)),
            "mm",
            headloss.bresse_diameter,
            Example((19.26, 1.2), 167, 0.5, RECALQUE),
        ),
    ),
)
