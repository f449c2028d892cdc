"""The report of one 3D analysis."""
