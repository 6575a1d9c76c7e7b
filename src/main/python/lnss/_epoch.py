"""One epoch of a stepped session."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _jvm, _solution
from ._solution import Array, Solution


@dataclass(frozen=True, eq=False)
class Truth:
    """The user's true state at the instant when the receiver's clock reads the epoch."""

    position: Array
    velocity: Array
    clock_bias: float
    clock_drift: float
    #: As in a Solution. None unless the vehicle has sensors.
    attitude: Array | None = None


@dataclass(frozen=True, eq=False)
class Epoch:
    index: int
    #: Seconds since the start of the run, by the receiver's clock.
    elapsed_s: float
    truth: Truth
    #: None without a fix. Check its integrity before you steer by it.
    fix: Solution | None
    #: As in epochs.csv. It is "missing" if the answer was lost, or delayed past the next epoch.
    status: str
    #: The fix less the truth, along east, north and up. All are NaN without a fix.
    error_enu: Array
    visible: int
    used: int
    hdop: float
    #: The receiver's remark, which may say why there is no fix.
    note: str
    #: The earlier epochs whose delayed answers came during this one.
    late: tuple["Epoch", ...]


def read(epoch: Any) -> Epoch:
    blocks = _jvm.java("lnss.python.Blocks")
    block = np.array(memoryview(blocks.of(epoch)))
    own = block[_solution.SIZE :]
    index, elapsed, _, _, _, bias, _, _, _, drift, *_, visible, used, hdop, late = own.tolist()
    note = str(blocks.note(epoch))
    return Epoch(
        int(index),
        elapsed,
        Truth(own[2:5], own[6:9], bias, drift, None if math.isnan(own[13]) else own[13:17]),
        _solution.read(block, note),
        "missing" if math.isnan(block[0]) else _solution.STATUSES[int(block[0])],
        own[10:13],
        int(visible),
        int(used),
        hdop,
        note,
        tuple(map(read, epoch.late())) if late else (),
    )
