"""Sewage flows, gravity sewers, wet wells and the simplified water hammer."""
