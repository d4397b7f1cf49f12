"""Our friction laws in EPANET's terms. It takes one law for the whole network."""

from xlcalc import transient
from xlcalc.formulas import headloss
from xlcalc.project.lines import lines
from xlcalc.project.project import Project

_REFERENCE_VISCOSITY = 1.1e-5 * 0.3048**2  # m²/s: the solver's 1.1e-5 ft²/s, which its manual rounds to 1 cSt
_LEAST_ROUGHNESS = 1e-9  # m; EPANET refuses zero
_LEAST_F = 1e-7  # no C is frictionless
_SMOOTH_C = 150.0
_TURBULENT = 4000.0  # Reynolds number from which EPANET uses Swamee-Jain
_STILL = 1e-9  # m³/s


class Friction:
    """Mixed laws, or a fixed f, go as Hazen-Williams: every loss has a C, but not always a roughness."""

    def __init__(self, project: Project) -> None:
        self._viscosity = project.settings.viscosity
        self.relative_viscosity = self._viscosity / _REFERENCE_VISCOSITY
        self.hazen = any(tube.roughness is None for line in lines(project).values() for tube in line.tubes)
        self.smooth = _SMOOTH_C if self.hazen else _LEAST_ROUGHNESS * 1e3
        self._converted = self._transitional = False

    def coefficient(self, pipe: transient.Pipe, flow: float) -> float:
        """What goes in the pipe's roughness column: C, or millimetres."""
        if pipe.hazen_williams is not None:
            return pipe.hazen_williams
        if pipe.roughness is not None and not self.hazen:
            reynolds = headloss.reynolds(flow, pipe.diameter, self._viscosity)
            self._transitional |= bool(headloss.LAMINAR_LIMIT <= reynolds < _TURBULENT)
            return max(pipe.roughness, _LEAST_ROUGHNESS) * 1e3
        self._converted = True
        flow = abs(flow) if abs(flow) > _STILL else float(headloss.area(pipe.diameter))  # at 1 m/s
        if pipe.roughness is None:
            gradient = headloss.local_loss(
                flow, pipe.diameter, max(pipe.darcy or 0.0, _LEAST_F) / pipe.diameter
            )
        else:
            gradient = headloss.darcy_weisbach_loss(flow, pipe.diameter, 1.0, pipe.roughness, self._viscosity)
        return float(flow * (10.667 / (gradient * pipe.diameter**4.871)) ** (1 / 1.852))

    def notes(self) -> list[str]:
        notes = [
            "O EPANET usa Hazen-Williams com 10,667, 1,852 e 4,871, e o xlcalc com 10,643, 1,85 e 4,87: as perdas "
            "distribuídas diferem em até cerca de 2 %, e as vazões que dependem delas, em menos."
            if self.hazen
            else "O EPANET calcula o atrito por Swamee-Jain, e o xlcalc por Colebrook: as perdas distribuídas "
            "diferem em até cerca de 3 %, e as vazões que dependem delas, em menos."
        ]
        if self._converted:
            notes.append(
                "O EPANET aceita uma só fórmula de perda, e não um fator de atrito fixo: os trechos de "
                "Darcy-Weisbach receberam o coeficiente C que dá a mesma perda na vazão desta etapa. "
                "Ele não vale para outras vazões."
            )
        if self._transitional:
            notes.append(
                "Há trechos com número de Reynolds entre 2.000 e 4.000, em que o EPANET interpola o fator de "
                "atrito e dá perdas bem menores que as de Colebrook."
            )
        return notes
