"""A rigid column of water: a pipe too short for the grid, or a mere loss."""

from dataclasses import dataclass

from xlcalc.transient.devices.branch import COLUMN, Branch, quadratic_loss
from xlcalc.transient.kernel import kernel


@dataclass(kw_only=True)
class Column(Branch):
    kind: int = COLUMN
    inertance: float = 0.0  # L / (g A)
    linear: float = 0.0
    resistance: float = 0.0
    last_flow: float = 0.0


@kernel
def begin(column: Column) -> None:
    column.last_flow = column.flow


@kernel
def loss(column: Column, flow: float, dt: float) -> tuple[float, float]:
    head, slope = quadratic_loss(column.resistance, flow)
    inertia = column.inertance / dt
    return head + column.linear * flow + inertia * (flow - column.last_flow), slope + column.linear + inertia
