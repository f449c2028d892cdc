"""Limit curves, force–impulse curves and sweeps."""
