"""An algorithm's answer, and its layout in the block that ``Blocks.java`` reads."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Integrity = Literal["unchecked", "passed", "excluded", "alert", "unavailable"]
SensorUse = Literal["unused", "used", "rejected"]

SIZE = 70
SENSORS = ("imu", "altimeter", "odometer", "star_tracker")
USES: tuple[SensorUse, ...] = get_args(SensorUse)
#: Where the arrays of inertial navigation lie in the block. The sensors' uses follow them.
_INERTIAL = {
    "attitude": slice(46, 50),
    "attitude_sigma": slice(50, 53),
    "imu_bias": slice(53, 59),
    "imu_bias_sigma": slice(59, 65),
}
_USES_AT = 65
INTEGRITIES: tuple[Integrity, ...] = get_args(Integrity)
STATUSES = (
    "fix",
    "too-few-satellites",
    "singular-geometry",
    "no-convergence",
    "ambiguous",
    "algorithm-failed",
)


def numbers(name: str, value: object, *shapes: tuple[int, ...]) -> Array:
    """A copy as real numbers in one of those shapes."""
    try:
        given = np.asarray(None if np.ma.is_masked(value) else value)
    except ValueError:
        given = np.asarray(None)
    if given.dtype.kind not in "fiu":
        raise ValueError(f"{name} is {value!r:.60}. It must hold real numbers.")
    if given.shape not in shapes:
        wanted = " or ".join(f"shape {shape}" if shape else "a single number" for shape in shapes)
        raise ValueError(f"{name} has shape {given.shape}, but must be {wanted}.")
    return given.astype(np.float64)


def _finite(name: str, value: object, *shapes: tuple[int, ...]) -> Array:
    array = numbers(f"Solution.{name}", value, *shapes)
    if not math.isfinite(array.sum()):
        cure = "Return None for no fix" if name in ("position", "clock_bias") else "Leave it out"
        raise ValueError(f"Solution.{name} holds a NaN or an infinity. {cure}.")
    array.flags.writeable = False
    return array


def _covariance(name: str, value: object) -> Array:
    matrix = _finite(name, value, (4, 4), (3, 3))
    if matrix.diagonal().min() < 0:
        raise ValueError(f"Solution.{name} has a negative variance on its diagonal.")
    return matrix


def _level(name: str, value: object) -> float:
    level = float(numbers(f"Solution.{name}", value, ()))
    if not level >= 0:
        raise ValueError(f"Solution.{name} is {level}. Give 0 m or more, or leave it out.")
    return level


@dataclass(frozen=True, eq=False)
class Solution:
    """A fix. It is checked as it is made, and ``dataclasses.replace`` makes a changed copy."""

    #: x, y and z in the ME axes, in metres.
    position: Array
    #: The receiver clock's bias, in metres.
    clock_bias: float
    #: In the ME axes, in m/s.
    velocity: Array | None = None
    #: In m/s.
    clock_drift: float | None = None
    #: Of the position and the clock bias (4 × 4), or of the position alone (3 × 3), in m².
    covariance: Array | None = field(default=None, repr=False)
    #: Of the velocity and the clock drift (4 × 4), or of the velocity alone (3 × 3), in m²/s².
    velocity_covariance: Array | None = field(default=None, repr=False)
    integrity: Integrity = "unchecked"
    #: The protection levels, in metres.
    horizontal_protection: float | None = None
    vertical_protection: float | None = None
    #: Whether the map height was used, so that it counts in the DOP.
    height_aided: bool = False
    #: Whether positioning by carrier phase, relative to a base, has reached its accuracy.
    converged: bool = False
    #: A remark for the user. Its first 255 bytes reach the report.
    note: str = ""
    #: The unit quaternion w, x, y, z that turns a vector from body axes into ME axes.
    attitude: Array | None = None
    #: Its sigmas about the body's forward, right and down axes, in radians.
    attitude_sigma: Array | None = field(default=None, repr=False)
    #: The biases of the three gyros (rad/s) and then of the three accelerometers (m/s²).
    imu_bias: Array | None = field(default=None, repr=False)
    imu_bias_sigma: Array | None = field(default=None, repr=False)
    #: Such as ``{"imu": "used", "altimeter": "rejected"}``. A sensor that is left out is unused.
    sensor_use: dict[str, SensorUse] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        fields = vars(self)
        fields["position"] = _finite("position", self.position, (3,))
        fields["clock_bias"] = float(_finite("clock_bias", self.clock_bias, ()))
        if self.velocity is not None:
            fields["velocity"] = _finite("velocity", self.velocity, (3,))
        if self.clock_drift is not None:
            fields["clock_drift"] = float(_finite("clock_drift", self.clock_drift, ()))
        for name in ("covariance", "velocity_covariance"):
            if fields[name] is not None:
                fields[name] = _covariance(name, fields[name])
        for name in ("horizontal_protection", "vertical_protection"):
            if fields[name] is not None:
                fields[name] = _level(name, fields[name])
        if self.integrity not in INTEGRITIES:
            raise ValueError(
                f"Solution.integrity is {self.integrity!r}. Choose from {', '.join(INTEGRITIES)}."
            )
        fields["note"] = str(self.note)
        for name, place in _INERTIAL.items():
            if fields[name] is not None:
                fields[name] = _finite(name, fields[name], (place.stop - place.start,))
        if self.attitude is not None and abs(np.linalg.norm(self.attitude) - 1) > 1e-3:
            raise ValueError("Solution.attitude is not a unit quaternion. Normalise it.")
        for sensor, use in self.sensor_use.items():
            if sensor not in SENSORS or use not in USES:
                raise ValueError(
                    f"Solution.sensor_use has {sensor!r}: {use!r}. The sensors are "
                    f"{', '.join(SENSORS)}, and the uses are {', '.join(USES)}."
                )


def write(solution: Solution, block: Array) -> None:
    block.fill(np.nan)
    block[0] = 0
    block[1] = INTEGRITIES.index(solution.integrity)
    block[2:5] = solution.position
    block[5] = solution.clock_bias
    optional: tuple[tuple[Any, Any], ...] = (
        (slice(6, 9), solution.velocity),
        (9, solution.clock_drift),
        (42, solution.horizontal_protection),
        (43, solution.vertical_protection),
    )
    for place, value in optional:
        if value is not None:
            block[place] = value
    for first, matrix in ((10, solution.covariance), (26, solution.velocity_covariance)):
        if matrix is not None:
            block[first : first + 16].reshape(4, 4)[: len(matrix), : len(matrix)] = matrix
    block[44] = bool(solution.height_aided)
    block[45] = bool(solution.converged)
    for name, place in _INERTIAL.items():
        if (value := getattr(solution, name)) is not None:
            block[place] = value
    block[_USES_AT:] = 0
    for sensor, use in solution.sensor_use.items():
        block[_USES_AT + SENSORS.index(sensor)] = USES.index(use)


def write_failure(block: Array) -> None:
    block.fill(np.nan)
    block[[0, 1, 44, 45]] = STATUSES.index("algorithm-failed"), 0, 0, 0
    block[_USES_AT:] = 0


def read(shared: Array, note: str) -> Solution | None:
    """The fix in a block, if it holds one. A device's is taken as it came, without the checks."""
    if shared[0] != 0:
        return None
    block = shared[:SIZE].copy()
    block.flags.writeable = False
    values = block.tolist()

    def number(at: int) -> float | None:
        return None if math.isnan(values[at]) else values[at]

    def covariance(at: int) -> Array | None:
        size = 3 if number(at + 15) is None else 4
        return None if number(at) is None else block[at : at + 16].reshape(4, 4)[:size, :size]

    solution = object.__new__(Solution)
    vars(solution).update(
        position=block[2:5],
        clock_bias=values[5],
        velocity=None if number(6) is None else block[6:9],
        clock_drift=number(9),
        covariance=covariance(10),
        velocity_covariance=covariance(26),
        integrity=INTEGRITIES[int(values[1])],
        horizontal_protection=number(42),
        vertical_protection=number(43),
        height_aided=bool(values[44]),
        converged=bool(values[45]),
        note=note,
        sensor_use={
            sensor: USES[int(code)]
            for sensor, code in zip(SENSORS, values[_USES_AT:], strict=False)
            if code
        },
        **{name: None if number(at.start) is None else block[at] for name, at in _INERTIAL.items()},
    )
    return solution
