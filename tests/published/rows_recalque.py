"""The pumping-station sheet, from the cell functions of the example `recalque`."""

from tests.functions.examples import recalque_values
from tests.published.ledger import Corrected, plain, rows

PREFIXES = ("hw.",)


def entries():
    why = "the source rounds the unit loss, and the cv to 0.735 kW"
    return {
        key: Corrected(ours, plain(key), why) if rows()[key]["status"] == "convention" else ours
        for key, ours in recalque_values().items()
        if key in rows()
    }
