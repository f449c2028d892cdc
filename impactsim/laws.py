"""All that is needed to write a law of concrete, and to test one at a point. docs/laws.md explains it."""

from impactsim.app.commands.laws import drive_point, register
from impactsim.fe.materials.cracking import band_width
from impactsim.fe.materials.law import Law, Material, Outputs
from impactsim.fe.materials.point import PointHistory, SmearedBars
from impactsim.fe.materials.principal import principal
from impactsim.fe.simd.algebra import compose, exponential, logarithm
from impactsim.fe.simd.lanes import maximum, minimum, sqrt, where
from impactsim.fe.simd.memory import get, get3, get6, put, put3, put6

__all__ = [
    "Law",
    "Material",
    "Outputs",
    "PointHistory",
    "SmearedBars",
    "band_width",
    "compose",
    "drive_point",
    "exponential",
    "get",
    "get3",
    "get6",
    "logarithm",
    "maximum",
    "minimum",
    "principal",
    "put",
    "put3",
    "put6",
    "register",
    "sqrt",
    "where",
]
