"""Pumping stations: losses, sizing, and curves."""
