"""lnss, a lunar navigation simulator, from Python. docs/python.md is the manual.

Vectors are in the Moon-fixed mean-Earth (ME) axes. Units are metres, seconds and radians, and clock
terms are multiplied by the speed of light. Bad input raises ValueError, and a broker, device or
disk that fails raises RuntimeError.
"""

from ._algorithm import Algorithm, BuiltIn, Settings
from ._campaign import campaign
from ._commands import (
    accept,
    command,
    compare,
    constellations,
    coverage,
    design,
    dop,
    explore,
    export,
    horizon,
    propagate,
    replay,
    stability,
    sweep,
)
from ._epoch import Epoch, Truth
from ._home import shipped
from ._measurements import MOON_RADIUS, HeightMap, Measurements
from ._result import Result
from ._session import Session, run, start
from ._solution import Solution
from ._watch import SimulationWarning

__all__ = [
    "MOON_RADIUS",
    "Algorithm",
    "BuiltIn",
    "Epoch",
    "HeightMap",
    "Measurements",
    "Result",
    "Session",
    "Settings",
    "SimulationWarning",
    "Solution",
    "Truth",
    "accept",
    "campaign",
    "command",
    "compare",
    "constellations",
    "coverage",
    "design",
    "dop",
    "explore",
    "export",
    "horizon",
    "propagate",
    "replay",
    "run",
    "shipped",
    "stability",
    "start",
    "sweep",
]
