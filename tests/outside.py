"""Reference data kept outside the repository, read in place."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("XLCALC_SHARED", ROOT.parent / "shared"))


def shared(relative):
    """The path of an outside file or folder; skips the test where it is absent."""
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"outside data not found: {relative} (set XLCALC_SHARED to its parent folder)")
    return path
