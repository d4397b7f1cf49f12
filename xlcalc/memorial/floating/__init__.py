"""The floating intake."""
