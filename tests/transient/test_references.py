"""Results that others measured or computed, within the tolerances that come with them."""

import numpy as np
import pytest

from tests.transient import references
from tests.transient.references import envelope_errors, rms


@pytest.mark.parametrize("engine", ["numba", "numpy"])
def test_hammer_trace(engine):
    assert np.abs(references.hammer(engine=engine)).max() < 0.05


def test_itapipoca_unprotected():
    result, minima, maxima = references.itapipoca(protected=False)
    assert result.settled
    for errors in (minima, maxima):
        assert rms(errors) < 2.5
        assert np.abs(errors).max() < 5


def test_itapipoca_protected():
    result, minima, _ = references.itapipoca(protected=True)
    assert result.settled
    assert rms(minima) < 3
    assert np.abs(minima).max() < 5.5
    tower = result.devices["tower"].level
    assert (tower.min, tower.max) == pytest.approx((119.805, 124.602), abs=0.75)
    assert result.heads["8500"].min == pytest.approx(102.505, abs=0.3)


def test_a_late_one_way_valve_can_account_for_the_published_maxima():
    _, minima, maxima = references.itapipoca_study(tank_delay=1.0)
    assert rms(minima) < 3
    assert np.abs(maxima).max() < 5


@pytest.mark.parametrize("closing_delay", [0.0, 0.5])
def test_sap_air_vessel(closing_delay):
    result, expected = references.sap_vessel(closing_delay)
    air = result.devices["vessel"].air_volume
    assert air.max == pytest.approx(expected["air_volume_max_m3"], rel=0.02)
    assert air.min == pytest.approx(expected["air_volume_min_m3"], rel=0.02)
    assert np.abs(envelope_errors(result, expected["envelope"]["rows"])).max() < 2


def test_sap_branched():
    result, expected = references.sap_branched()
    assert np.abs(envelope_errors(result, expected["envelope"]["rows"])).max() < 1


@pytest.mark.parametrize("unsteady", [False, True])
def test_simpson_rig(unsteady):
    ours, measured = references.laboratory("lab_simpson_v0332", unsteady_friction=unsteady)
    assert ours["plateau"] == pytest.approx(measured["first_plateau_head_m"], rel=0.04)
    assert ours["collapse"] == pytest.approx(measured["first_collapse_time_s"], rel=0.05)
    assert ours["peak_time"] == pytest.approx(measured["time_of_that_peak_s"], rel=0.05)
    assert 0.95 < ours["peak"] / measured["peak_head_after_collapse_m"] < 1.25


@pytest.mark.parametrize("unsteady", [False, True])
def test_adelaide_rig(unsteady):
    ours, measured = references.laboratory("lab_adelaide_v140", unsteady_friction=unsteady)
    assert ours["plateau"] == pytest.approx(measured["first_plateau_abs_kpa"], rel=0.04)
    assert ours["collapse"] == pytest.approx(measured["first_collapse_time_s"], rel=0.04)
    assert ours["second_collapse"] == pytest.approx(measured["second_collapse_time_s"], rel=0.04)
