"""Low-voltage circuits: currents, drops, cables, protection, capacitors and transformers."""
