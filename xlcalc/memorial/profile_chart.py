"""Lines drawn over the ground profile."""

from collections.abc import Iterable

from xlcalc.memorial.quadro import Chart, Series, Style
from xlcalc.project.routes import Route


def profile_chart(title: str, route: Route, series: Iterable[Series]) -> Chart:
    profile = [Series.of("Terreno", route.distances, route.ground, Style.GROUND)]
    if route.levels is not route.ground:
        profile.append(Series.of("Tubo", route.distances, route.levels, Style.DASHED))
    return Chart(title, "Distância (m)", "Cota (m)", (*profile, *series))
