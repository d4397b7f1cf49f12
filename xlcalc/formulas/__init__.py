"""Pure functions in SI units, one subject a file. They take numbers or numpy arrays."""
