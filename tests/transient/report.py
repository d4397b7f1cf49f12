"""Prints the figures of docs/validation.md: `python -m tests.transient.report`."""

from tests.transient import references
from tests.transient.references import envelope_errors, itapipoca_study, rms, worst


def spread(errors):
    return f"{rms(errors):.3f} RMS, {worst(errors):+.3f} worst"


def span(errors):
    return f"{errors.min():+.2f} to {errors.max():+.2f}"


def computed_cases():
    print("HAMMER:", spread(references.hammer()))
    for protected in (False, True):
        result, minima, maxima = references.itapipoca(protected)
        print(f"Itapipoca, protected={protected}: minima {spread(minima)}; maxima {spread(maxima)}")
    tower = result.devices["tower"].level
    print(
        f"  tower {tower.min:.2f} to {tower.max:.2f}; head at the one-way tank {result.heads['8500'].min:.2f}"
    )
    for delay in (0.0, 0.5):
        result, expected = references.sap_vessel(delay)
        air = result.devices["vessel"].air_volume
        print(f"SAP2R vessel, delay {delay} s: {span(envelope_errors(result, expected['envelope']['rows']))}")
        print(f"  air {air.max:.2f} at {air.time_of_max:.1f} s, {air.min:.2f} at {air.time_of_min:.1f} s")
        print(
            "  slam, minima and maxima:",
            *envelope_errors(result, expected["envelope_governed_by_valve_slam"]["rows"]).round(1),
        )
    result, expected = references.sap_branched()
    for part in ("envelope", "envelope_not_reproduced"):
        print(f"SAP2R branched, {part}: minima {span(envelope_errors(result, expected[part]['rows'])[0])}")


def measured_cases():
    for name in ("lab_simpson_v0332", "lab_adelaide_v140"):
        for options in ({}, {"unsteady_friction": True}, {"reaches": 16}, {"reaches": 64}, {"reaches": 256}):
            ours, measured = references.laboratory(name, **options)
            print(name, options, {key: float(f"{value:.4g}") for key, value in ours.items()})
        print("  measured", measured)


def itapipoca_maxima():
    trials = [{}, *({"tank_delay": delay} for delay in (0.25, 0.5, 1, 2, 5))]
    trials += [{"release": share} for share in (0.02, 1.0)] + [{"pump_delay": delay} for delay in (0.5, 1)]
    trials += [{"cavitation": True}, {"unsteady_friction": True}, {"refinement": 4}]
    trials += [{"wave_speed_factor": factor} for factor in (0.9, 1.1)]
    for trial in trials:
        result, minima, maxima = itapipoca_study(**trial)
        air = sum(device.air_admitted for device in result.devices.values())
        print(trial, f"minima {rms(minima):.1f}; maxima {rms(maxima):.1f}, {span(maxima)}; air {air:.4f} m3")


if __name__ == "__main__":
    computed_cases()
    measured_cases()
    itapipoca_maxima()
