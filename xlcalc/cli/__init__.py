"""The command line."""

from xlcalc.cli.commands import main

__all__ = ["main"]
