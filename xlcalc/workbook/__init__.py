"""Cells to project, Quadros to sheets, and safe writing into the user's file."""
