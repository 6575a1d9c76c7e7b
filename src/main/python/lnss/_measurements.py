"""What an algorithm is given, as views of the block that ``Blocks.java`` writes."""

import json
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _jvm
from ._solution import Array, numbers

if TYPE_CHECKING:
    from ._runner import Runner

#: The radius of the sphere that heights refer to, in metres.
MOON_RADIUS = 1_737_400.0

HEADER, SIGNAL = 7, 26
USED = SIGNAL - 1
#: The numbers in a row of each sensor's samples, in the order of ``Sensor.java``.
_WIDTHS = (7, 2, 2, 5, 11)


class _Column:
    """One quantity of every signal. Assigning to it changes the epoch's own copy."""

    def __init__(self, first: int, width: int = 1) -> None:
        self._place = first if width == 1 else slice(first, first + width)

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, m: "Measurements", owner: type | None = None) -> Array:
        return self if m is None else m._rows()[:, self._place]

    def __set__(self, m: "Measurements", value: ArrayLike) -> None:
        view = self.__get__(m)
        view[...] = numbers(f"Measurements.{self._name}", value, view.shape, ())


class _Samples:
    """One sensor's samples since the last epoch. Each row is a time and then the values."""

    def __init__(self, sensor: int) -> None:
        self._sensor = sensor

    def __get__(self, m: "Measurements", owner: type | None = None) -> Array:
        if m is None:
            return self
        if m._samples is None:
            return np.empty((0, _WIDTHS[self._sensor]))
        end = 0
        for width in _WIDTHS[: self._sensor + 1]:
            start = end + 1
            end = start + width * int(m._samples[end])
        return m._samples[start:end].reshape(-1, width)


def _frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A change to a derived array would reach nothing, so it is refused."""
    array.flags.writeable = False
    return array


class HeightMap:
    """The receiver's own terrain map, which gives the height of its antenna at each place."""

    def __init__(self, java: Any) -> None:
        self._java = java
        #: The grid spacing in metres, which is also the correlation distance of the map's errors.
        self.spacing = float(java.spacing())
        #: The sigma of a height, in metres.
        self.sigma = float(java.sigma())

    def height(self, position: ArrayLike) -> tuple[float, Array]:
        """The height above the sphere at an ME position, or NaN off the map; and its gradient."""
        doubles = _jvm.doubles
        gradient = doubles(np.zeros(3))
        height = self._java.height(doubles(numbers("position", position, (3,))), gradient)
        return float(height), np.array(gradient)


class Measurements:
    """The corrected measurements of one epoch. Each array has a row for each satellite in view.

    They are this epoch's own copy, so an algorithm may keep them. A change to them reaches a
    BuiltIn that is given them. Only a change to ``used`` reaches the receiver.
    """

    __slots__ = ("_block", "_runner", "_samples", "_used")

    #: The satellites' positions at transmission, in the ME axes of the time of reception (n × 3).
    positions = _Column(1, 3)
    #: The satellites' velocities (n × 3).
    velocities = _Column(4, 3)
    #: The pseudoranges: geometric range plus receiver clock bias.
    ranges = _Column(7)
    #: From Doppler: geometric range rate plus receiver clock drift.
    range_rates = _Column(8)
    #: The sigmas of the ranges' tracking noise, which is independent between epochs.
    noise_sigmas = _Column(9)
    #: The sigmas of the broadcast orbit and clock errors in the ranges, which last for hours.
    bias_sigmas = _Column(10)
    #: What ``bias_sigmas`` were before a base's corrections; valid while any signal is corrected.
    uncorrected_sigmas = _Column(11)
    #: The unit vectors from the base to the satellites (n × 3); valid where corrected.
    base_lines_of_sight = _Column(12, 3)
    #: The sigmas of the noise in the range rates.
    rate_sigmas = _Column(15)
    #: The carrier phases in metres, each with an unknown constant; NaN where it is not tracked.
    phases = _Column(16)
    phase_sigmas = _Column(17)
    #: How long each carrier has been tracked without a known break.
    lock_times = _Column(18)
    #: The time since the start of each ephemeris.
    ephemeris_ages = _Column(20)
    #: The jumps that a new ephemeris has just caused in the residuals; 0 if none, NaN if unknown.
    ephemeris_jumps = _Column(21)
    #: The carrier-to-noise density ratios, in dB-Hz.
    cn0 = _Column(22)
    #: At the approximate position, clockwise from north.
    azimuths = _Column(23)
    elevations = _Column(24)

    #: The IMU's increments of angle and then of velocity, in body axes (n × 7, with the time).
    imu = _Samples(0)
    #: The ranges along the body's down axis (n × 2, with the time).
    altimeter = _Samples(1)
    #: The distances driven forward (n × 2, with the time).
    odometer = _Samples(2)
    #: The attitudes, as quaternions w, x, y, z from body to ME axes (n × 5, with the time).
    star_tracker = _Samples(3)
    #: The attitude, position and velocity to start from (1 × 11 at the first epoch).
    initial_state = _Samples(4)

    def __init__(self, block: Array, runner: "Runner | None", samples: Array | None = None) -> None:
        self._block = block
        self._samples = samples
        self._runner = runner
        self._used: NDArray[np.bool_] | None = None

    def _rows(self) -> Array:
        return self._block[HEADER:].reshape(-1, SIGNAL)

    def __len__(self) -> int:
        return (len(self._block) - HEADER) // SIGNAL

    def __repr__(self) -> str:
        return f"<Measurements at {self.time:g} s of PRNs {self.prns.tolist()}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Measurements, (self._settled(), None, self._samples)

    def __copy__(self) -> "Measurements":
        samples = None if self._samples is None else self._samples.copy()
        return Measurements(self._settled().copy(), self._runner, samples)

    def __deepcopy__(self, memo: object) -> "Measurements":
        return self.__copy__()

    def _settled(self) -> Array:
        if self._used is not None:
            self._rows()[:, USED] = self._used
        return self._block

    @property
    def time(self) -> float:
        """Seconds since the start of the run, by the receiver's clock."""
        # Rounding takes out the error of the conversion from nanoseconds, so that == works.
        return round(float(self._block[0]), 9)

    @property
    def approximate_position(self) -> Array:
        """A point to linearise about: the last fix carried forward, or a cold start's result."""
        return self._block[2:5]

    @approximate_position.setter
    def approximate_position(self, value: ArrayLike) -> None:
        self._block[2:5] = numbers("Measurements.approximate_position", value, (3,))

    @property
    def map_height(self) -> float:
        """The expected height above the sphere."""
        return float(self._block[5])

    @property
    def map_height_sigma(self) -> float:
        return float(self._block[6])

    @property
    def height_map(self) -> HeightMap | None:
        """The terrain map, if the receiver has one. A pickled copy has none."""
        java = self._runner.exchange.heightMap if self._runner else None
        return None if java is None else HeightMap(java)

    @property
    def ground_map(self) -> HeightMap | None:
        """The map of a vehicle in flight with an altimeter, whose heights are the ground's own."""
        java = self._runner.exchange.groundMap if self._runner else None
        return None if java is None else HeightMap(java)

    @property
    def sensors(self) -> dict[str, Any] | None:
        """The sensors' data sheets in SI units, if there are sensors. A pickled copy has none."""
        sheets = self._runner.data_sheets if self._runner else None
        return json.loads(sheets) if sheets else None

    @property
    def prns(self) -> NDArray[np.int64]:
        return _frozen(self._rows()[:, 0].astype(np.int64))

    @property
    def range_variances(self) -> Array:
        """The total variances of the ranges' errors, from ``noise_sigmas`` and ``bias_sigmas``."""
        return _frozen(self.noise_sigmas**2 + self.bias_sigmas**2)

    @property
    def corrected(self) -> NDArray[np.bool_]:
        """Whether a base's corrections have been applied to the range and the phase."""
        return _frozen(self._rows()[:, 19] != 0)

    @property
    def used(self) -> NDArray[np.bool_]:
        """All true at first. Clear the flag of a signal that the fix leaves out, for the DOP."""
        if self._used is None:
            self._used = self._rows()[:, USED] != 0
        return self._used

    @used.setter
    def used(self, value: ArrayLike) -> None:
        flags = np.asarray(value)
        if flags.dtype != np.bool_ or flags.shape != (len(self),):
            raise ValueError(
                f"Measurements.used takes {len(self)} booleans, one for each signal, but was given "
                f"{flags.dtype} of shape {flags.shape}."
            )
        self.used[:] = flags
