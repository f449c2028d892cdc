"""The exposure classes of EN 206, with the rate at which steel corrodes in each once it has begun."""

from typing import NamedTuple


class ExposureClass(NamedTuple):
    """What a class stands for in a forecast."""

    kind: str
    rate: float  # m of radius a year, on average
    variation: float | None  # of that rate, where it is known; where sources differ, the wider


EXPOSURE_CLASSES = {
    "XC1": ExposureClass("carbonation", 1e-6, None),
    "XC2": ExposureClass("carbonation", 4e-6, None),
    "XC3": ExposureClass("carbonation", 2e-6, 0.65),
    "XC4": ExposureClass("carbonation", 5e-6, 0.9),
    "XD1": ExposureClass("chloride", 4e-6, 0.6),
    "XD2": ExposureClass("chloride", 30e-6, 0.9),
    "XD3": ExposureClass("chloride", 30e-6, 1.33),
    "XS1": ExposureClass("chloride", 30e-6, 1.33),
    "XS2": ExposureClass("chloride", 10e-6, 0.6),
    "XS3": ExposureClass("chloride", 70e-6, 2.0),
}
