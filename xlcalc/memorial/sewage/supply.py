from xlcalc.project.project import Project
from xlcalc.project.stations import Station


def station_flow(project: Project, station: Station, stage: str) -> float | None:
    return None
