"""Refuses a network or options that make no sense, before anything is computed."""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from xlcalc.transient.errors import TransientError
from xlcalc.transient.network import (
    AirVessel,
    Demand,
    Device,
    Link,
    Network,
    Node,
    Options,
    Outlet,
    Pipe,
    Points,
    Pump,
    Reservoir,
    Start,
    Suter,
    Trip,
    Valve,
)

# A field means the same in every class that has it.
POSITIVE = {
    "length": "comprimento",
    "diameter": "diâmetro",
    "hazen_williams": "coeficiente C",
    "head": "altura manométrica",
    "efficiency": "rendimento",
    "speed": "rotação",
    "inertia": "momento de inércia",
    "area": "área",
    "air_volume": "volume de ar",
    "volume": "volume",
    "exponent": "expoente politrópico",
    "inlet_diameter": "diâmetro de admissão",
    "discharge_coefficient": "coeficiente de descarga",
    "set_pressure": "pressão de abertura",
    "count": "número de bombas",
    "viscosity": "viscosidade",
    "atmospheric_head": "pressão atmosférica",
    "wave_speed_factor": "fator da celeridade",
    "duration": "duração",
    "time_step": "passo de tempo",
    "refinement": "refinamento da malha",
    "samples": "número de amostras",
    "gas_fraction": "fração de gás",
}
NOT_NEGATIVE = {
    "wave_speed": "celeridade",
    "roughness": "rugosidade",
    "darcy": "fator de atrito",
    "minor_loss": "coeficiente K",
    "k": "coeficiente K",
    "running": "número de bombas",
    "flywheel": "inércia do volante",
    "resistance": "perda de carga",
    "resistance_each": "perda de carga",
    "resistance_common": "perda de carga",
    "resistance_in": "perda de carga",
    "resistance_out": "perda de carga",
    "closing_delay": "atraso de fechamento",
    "outlet_diameter": "diâmetro de expulsão",
    "overpressure": "sobrepressão",
    "time": "instante",
    "ramp": "tempo de partida",
    "vapour_head": "pressão de vapor",
}
LARGEST = 1e15  # no quantity in SI comes near it, and its square does not overflow


def require(holds: object, name: str, cause: str, cure: str = "Corrija o valor.") -> None:
    if not holds:
        raise TransientError(name, cause, cure)


def check_numbers(name: str, item: Network | Node | Pipe | Device | Trip | Start | Options) -> None:
    for field, value in vars(item).items():
        if isinstance(value, Trip | Start):
            check_numbers(name, value)
        elif isinstance(value, int | float | np.number):
            number = float(value)
            if field in POSITIVE:
                cause = f"O valor de {POSITIVE[field]} deve ser um número maior que zero."
                require(1 / LARGEST < number < LARGEST, name, cause)
            elif field in NOT_NEGATIVE:
                cause = f"O valor de {NOT_NEGATIVE[field]} deve ser zero ou um número positivo."
                require(0 <= number < LARGEST, name, cause)
            else:
                require(abs(number) < LARGEST, name, "Há uma cota ou vazão que não é um número válido.")


def check_network(network: Network) -> None:
    elements: list[Pipe | Device] = [*network.pipes, *network.devices]
    check_numbers("", network)
    require(network.vapour_head < network.atmospheric_head, "", "A pressão de vapor supera a atmosférica.")
    _check_unique((node.name for node in network.nodes), "Há dois nós com este nome.")
    _check_unique((element.name for element in elements), "Há dois elementos com este nome.")
    held = (device.node for device in network.devices if isinstance(device, Reservoir))
    _check_unique(held, "Há dois reservatórios neste nó.")
    for node in network.nodes:
        check_numbers(node.name, node)
    known = {node.name for node in network.nodes}
    for element in elements:
        check_numbers(element.name, element)
        ends = [element.start, element.end] if isinstance(element, Pipe | Link) else [element.node]
        for end in ends:
            require(end in known, element.name, f"O nó {end} não existe.", "Corrija o nome do nó.")
        require(len(set(ends)) == len(ends), element.name, "Começa e termina no mesmo nó.", "Corrija os nós.")
        _check_kind(element)


def _check_unique(names: Iterable[str], cause: str) -> None:
    for name, count in Counter(names).items():
        require(count == 1, name, cause, "Deixe apenas um.")


def _check_kind(element: Pipe | Device) -> None:
    name = element.name
    match element:
        case Pipe():
            _check_pipe(element)
        case Pump():
            _check_pump(element)
        case Valve():
            _check_schedule(name, element.opening, 0.0, 1.0)
            cure = "Informe o coeficiente K da válvula aberta."
            require(element.k or not element.opening, name, "Uma válvula manobrada precisa ter perda.", cure)
        case Outlet():
            _check_schedule(name, element.opening, 0.0, LARGEST)
            require((element.flow or 0.0) >= 0, name, "A vazão de uma saída não pode ser negativa.")
            opens = not element.opening or (element.flow and element.opening[0][1] > 0)
            cause = "Só se pode manobrar uma saída que começa aberta e com vazão conhecida."
            require(opens, name, cause, "Use uma válvula antes da saída.")
        case Demand():
            _check_schedule(name, element.factor, -LARGEST, LARGEST)
        case AirVessel():
            cause = "O volume de ar deve ser menor que o volume do reservatório."
            require(element.air_volume < (element.volume or math.inf), name, cause)
            require(1 <= element.exponent <= 1.7, name, "O expoente politrópico deve ficar entre 1 e 1,7.")


def _check_pipe(pipe: Pipe) -> None:
    laws = sum(law is not None for law in (pipe.roughness, pipe.hazen_williams, pipe.darcy))
    cure = "Informe a rugosidade, o coeficiente C ou o fator de atrito."
    require(laws == 1, pipe.name, "O trecho precisa de uma lei de atrito, e só uma.", cure)
    require((pipe.roughness or 0.0) < pipe.diameter, pipe.name, "A rugosidade é maior que o diâmetro.")
    if pipe.profile is not None:
        distances, elevations = pipe.profile.distances, pipe.profile.elevations
        sound = len(distances) == len(elevations) > 0 and np.isfinite([distances, elevations]).all()
        cause = "O perfil precisa de uma cota para cada distância, em ordem crescente."
        require(sound and (np.diff(distances) >= 0).all(), pipe.name, cause, "Corrija o perfil.")


def _check_schedule(name: str, points: Points, lowest: float, highest: float) -> None:
    previous = 0.0
    for time, value in points:
        require(previous <= time < LARGEST, name, "Os tempos da manobra devem crescer a partir de zero.")
        require(lowest <= value <= highest, name, "Há uma abertura fora da faixa possível na manobra.")
        previous = time


def _check_pump(pump: Pump) -> None:
    name = pump.name
    cause = "A bomba não tem curva nem vazão de projeto."
    require(pump.flow is not None or len(pump.curve), name, cause, "Informe uma das duas.")
    require(pump.flow is None or pump.flow > 0, name, "A vazão da bomba deve ser maior que zero.")
    require(pump.efficiency <= 1, name, "O rendimento não pode passar de 100 %.")
    for curve, highest in ((pump.curve, LARGEST), (pump.efficiency_curve, 1.0)):
        if len(curve):
            flows, values = np.array(curve, dtype=float).T
            rising = len(flows) > 1 and flows[0] >= 0 and flows[-1] < LARGEST and (np.diff(flows) > 0).all()
            cause = "A curva precisa de dois ou mais pontos, com vazões crescentes."
            require(rising, name, cause, "Corrija a curva.")
            sound = values.min() >= 0 and 0 < values.max() <= highest
            require(sound, name, "A curva tem altura ou rendimento impossível.", "Corrija a curva.")
    if len(pump.curve):
        cause = "A altura deve cair com a vazão no fim da curva."
        require(pump.curve[-1][1] < pump.curve[-2][1], name, cause, "Corrija a curva.")
    if pump.suter is not None:
        _check_suter(name, pump.suter)


def _check_suter(name: str, table: Suter) -> None:
    columns = [table.angles, table.head, table.torque]
    sound = len(table.angles) == len(table.head) == len(table.torque) > 1 and np.isfinite(columns).all()
    whole = sound and (np.diff(table.angles) > 0).all() and table.angles[0] <= 10 and table.angles[-1] >= 270
    cause = "A tabela de quatro quadrantes precisa de WH e WB em ângulos crescentes, de 0° a 270° ou mais."
    require(whole, name, cause, "Complete a tabela.")
