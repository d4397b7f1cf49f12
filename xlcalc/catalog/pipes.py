"""Pipe series and wall materials."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from xlcalc.formulas.water import pressure_head
from xlcalc.text import fold


class Material(StrEnum):
    PVC = "PVC"
    PEAD = "PEAD"
    PRFV = "PRFV"
    RPVC = "RPVC"
    IRON = "Ferro fundido"
    STEEL = "Aço"
    CONCRETE = "Concreto"
    ASBESTOS = "Fibrocimento"

    @classmethod
    def _missing_(cls, value: object) -> "Material | None":
        iron = dict.fromkeys(("fofo", "f f", "fo fo", "fd", "ferro ductil", "ferro fundido ductil"), cls.IRON)
        pvc = dict.fromkeys(("pvc defofo", "defofo", "pvc def f", "pvc pba", "pba"), cls.PVC)
        return (iron | pvc | {"polietileno": cls.PEAD, "aco carbono": cls.STEEL}).get(fold(str(value)))


ELASTICITY_ORIGIN = "valor típico do material, não confirmado em catálogo"

# Short-term modulus [Pa] and Poisson's ratio. Only the iron pair has a source (the Muriaé memorial).
ELASTICITY: Mapping[Material, tuple[float, float]] = {
    Material.PVC: (3.0e9, 0.38),
    Material.PEAD: (1.1e9, 0.45),
    Material.PRFV: (15e9, 0.30),
    Material.RPVC: (15e9, 0.30),
    Material.IRON: (170e9, 0.25),
    Material.STEEL: (206e9, 0.30),
    Material.CONCRETE: (35e9, 0.15),
    Material.ASBESTOS: (23e9, 0.20),
}


@dataclass(frozen=True)
class CatalogPipe:
    """Lengths in m; `rating` is the allowable pressure in m of water, where the source gives one."""

    name: str
    series: str
    material: Material | None
    outer: float
    wall: float
    bore: float
    rating: float | None
    origin: str


def _series(
    series: str,
    material: Material,
    megapascals: float | None,
    origin: str,
    outer: Mapping[int, int],
    first: int,
    walls: tuple[float | None, ...],
) -> Iterator[CatalogPipe]:
    """`walls` [mm] follow the sizes of `outer` from size `first` on."""
    rating = None if megapascals is None else float(pressure_head(megapascals * 1e6))
    sizes = [size for size in outer if size >= first]
    for size, wall in zip(sizes, walls, strict=False):
        if wall is not None:
            name = f"{series} {'DE' if material is Material.PEAD else 'DN'} {size}"
            bore = outer[size] - 2 * (wall + (_lining(size) if material is Material.IRON else 0))
            yield CatalogPipe(
                name, series, material, outer[size] / 1e3, wall / 1e3, bore / 1e3, rating, origin
            )


def _lining(size: int) -> int:
    """Cement lining [mm]. Unconfirmed, but leaving it out would understate the losses."""
    return 3 if size <= 300 else 5 if size <= 600 else 6


# fmt: off
_IRON_OUTER = {
    80: 98, 100: 118, 150: 170, 200: 222, 250: 274, 300: 326, 350: 378, 400: 429, 450: 480, 500: 532,
    600: 635, 700: 738, 800: 842, 900: 945, 1000: 1048, 1200: 1255,
}
_PBA_OUTER = {50: 60, 75: 85, 100: 110}
_PEAD_OUTER = {
    size: size
    for size in (63, 75, 90, 110, 125, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400, 450, 500, 560, 630)
}
_DEFOFO = "série da NBR 7665, de catálogos de fabricantes"
_IRON = "série da NBR 7675, de fonte secundária; revestimento de cimento de 3 a 6 mm, não confirmado"
_PBA = "série da NBR 5647, de catálogos de fabricantes"
_PEAD = "série PE 100 da NBR 15561 a 20 °C, de fonte secundária"

PIPES: tuple[CatalogPipe, ...] = (
    *_series("PVC DEFoFo", Material.PVC, 1.0, _DEFOFO, _IRON_OUTER, 100,
             (4.8, 6.8, 8.9, 11.0, 13.1, 15.2, 17.2, None, 21.3)),
    *_series("PVC PBA classe 12", Material.PVC, 0.60, _PBA, _PBA_OUTER, 50, (2.7, 3.9, 5.0)),
    *_series("PVC PBA classe 15", Material.PVC, 0.75, _PBA, _PBA_OUTER, 50, (3.3, 4.7, 6.1)),
    *_series("PVC PBA classe 20", Material.PVC, 1.0, _PBA, _PBA_OUTER, 50, (4.3, 6.1, 7.8)),
    *_series("FoFo K7", Material.IRON, None, _IRON, _IRON_OUTER, 150,
             (5.2, 5.4, 5.5, 5.7, 5.9, 6.3, 6.7, 7.0, 7.7, 8.4, 9.1, 9.8, 10.5, 11.9)),
    *_series("FoFo K9", Material.IRON, None, _IRON, _IRON_OUTER, 80,
             (6.0, 6.0, 6.0, 6.3, 6.8, 7.2, 7.7, 8.1, 8.6, 9.0, 9.9, 10.8, 11.7, 12.6, 13.5, 15.3)),
    *_series("PEAD PN 8", Material.PEAD, 0.8, _PEAD, _PEAD_OUTER, 63,
             (3.0, 3.6, 4.3, 5.3, 6.0, 6.7, 7.7, 8.6, 9.6, 10.8, 11.9, 13.4, 15.0, 16.9, 19.1, 21.5, 23.9,
              26.7, 30.0)),
    *_series("PEAD PN 10", Material.PEAD, 1.0, _PEAD, _PEAD_OUTER, 63,
             (3.8, 4.5, 5.4, 6.6, 7.4, 8.3, 9.5, 10.7, 11.9, 13.4, 14.8, 16.6, 18.7, 21.1, 23.7, 26.7, 29.7,
              33.2, 37.4)),
    *_series("PEAD PN 12,5", Material.PEAD, 1.25, _PEAD, _PEAD_OUTER, 63,
             (4.7, 5.6, 6.7, 8.1, 9.2, 10.3, 11.8, 13.3, 14.7, 16.6, 18.4, 20.6, 23.2, 26.1, 29.4, 33.1, 36.8,
              41.2, 46.3)),
    *_series("PEAD PN 16", Material.PEAD, 1.6, _PEAD, _PEAD_OUTER, 63,
             (5.8, 6.8, 8.2, 10.0, 11.4, 12.7, 14.6, 16.4, 18.2, 20.5, 22.7, 25.4, 28.6, 32.2, 36.3, 40.9, 45.4,
              50.8, 57.2)),
    *_series("PEAD PN 20", Material.PEAD, 2.0, _PEAD, _PEAD_OUTER, 63,
             (7.1, 8.4, 10.1, 12.3, 14.0, 15.7, 17.9, 20.1, 22.4, 25.2, 27.9, 31.3, 35.2, 39.7, 44.7, 50.3,
              55.8)),
)
# fmt: on
