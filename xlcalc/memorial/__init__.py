"""Chapters: project in, Quadros and checks out. Knows no Excel."""
