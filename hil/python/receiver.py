"""A least-squares receiver with a fault alarm: bytes in, bytes out."""

import struct

import numpy as np
import wire
from wire import LIGHT, Array, Drop, Ephemeris, Fix, Frame, Observation

MOON_RADIUS = 1737400.0
FIXED, TOO_FEW_SATELLITES, SINGULAR_GEOMETRY, NO_CONVERGENCE, AMBIGUOUS = range(5)
PASSED, ALERT, UNAVAILABLE = 1, 3, 4


def linearise(signals: Array, x: Array) -> tuple[Array, Array]:
    """The design matrix and the residuals. A signal is x, y, z, range and sigma."""
    turn = wire.SPIN * (signals[:, 3] - x[3]) / LIGHT
    lines = signals[:, :3] - x[:3]
    lines[:, 0] += turn * signals[:, 1]
    lines[:, 1] -= turn * signals[:, 0]
    distances = np.linalg.norm(lines, axis=1)
    design = np.column_stack([-lines / distances[:, None], np.ones(len(signals))])
    return design, signals[:, 3] - distances - x[3]


def iterate(signals: Array, x: Array) -> int:
    if len(signals) < 4:
        return TOO_FEW_SATELLITES
    for _ in range(20):
        design, residuals = linearise(signals, x)
        step, _, rank, _ = np.linalg.lstsq(
            design / signals[:, 4:], residuals / signals[:, 4], rcond=1e-5
        )
        if rank < 4:
            return SINGULAR_GEOMETRY
        x += step
        if np.linalg.norm(step) < 1e-3:
            return FIXED
    return NO_CONVERGENCE


def solve(signals: Array, mask_deg: float) -> Fix:
    """Every epoch starts cold, from the ground below the satellites."""
    below = signals[:, :3].sum(axis=0)
    x = np.append(MOON_RADIUS * below / max(float(np.linalg.norm(below)), 1), 0)
    if status := iterate(signals, x):
        return Fix(status, len(signals))
    up = x[:3] / np.linalg.norm(x[:3])
    signals = signals[-linearise(signals, x)[0][:, :3] @ up >= np.sin(np.radians(mask_deg))]
    if status := iterate(signals, x):
        return Fix(status, len(signals))
    design, residuals = linearise(signals, x)
    q = np.linalg.inv(design.T @ design)
    vertical, whole = up @ q[:3, :3] @ up, np.trace(q[:3, :3])
    dop = np.sqrt([whole - vertical, vertical, whole, q[3, 3], whole + q[3, 3]])
    # Four ranges fit two positions, and in a poor geometry both may be near the Moon.
    height = np.linalg.norm(x[:3]) - MOON_RADIUS
    if len(signals) == 4 and not (dop[4] < 60 and -30e3 < height < 550e3):
        return Fix(AMBIGUOUS, len(signals))
    integrity = UNAVAILABLE
    if spare := len(signals) - 4:
        # Wilson and Hilferty's form of the chi-square threshold, for 1e-5 false alarms.
        limit = spare * (1 - 2 / (9 * spare) + 4.265 * np.sqrt(2 / (9 * spare))) ** 3
        integrity = ALERT if np.sum((residuals / signals[:, 4]) ** 2) > limit else PASSED
    return Fix(FIXED, len(signals), integrity, x, dop)


class Receiver:
    def __init__(self, ident: int) -> None:
        self.id = ident
        self.run = 0
        self.mask_deg = 0.0
        self.sky: dict[int, Ephemeris] = {}
        self.latest: Observation | None = None
        self.fix: Fix | None = None
        self.dropped = [0] * len(Drop)

    def receive(self, message: bytes) -> bytes | None:
        """Returns the fix to publish, if there is one."""
        if not message:
            return None
        frame = wire.open_frame(message)
        try:
            drop = frame if isinstance(frame, Drop) else self._take(frame)
        except struct.error:
            drop = Drop.CORRUPT
        if drop is not None:
            self.dropped[drop] += 1
        asked_again = drop == Drop.REPEATED and message[0] & 15 == wire.OBSERVATION
        if not self.latest or self._must_wait(self.latest) or (self.fix and not asked_again):
            return None
        self.fix = self.fix or solve(self._gather(self.latest), self.mask_deg)
        return self.fix.encode(self.id, self.run, self.latest.epoch, self.dropped)

    def _take(self, frame: Frame) -> Drop | None:
        if frame.type == wire.EPHEMERIS:
            fresh, old = Ephemeris(frame), self.sky.get(frame.id)
            if old and old.run == fresh.run and fresh.ahead_of(old.issue) <= 0:
                return Drop.REPEATED if fresh.issue == old.issue else Drop.STALE
            self.sky[frame.id] = fresh
        elif frame.type == wire.ANNOUNCEMENT and frame.id == self.id:
            if frame.run == self.run:
                return Drop.REPEATED
            (self.mask_deg,) = struct.unpack_from(">d", frame.body, 18)
            self.run, self.latest, self.dropped = frame.run, None, [0] * len(Drop)
        elif frame.type == wire.OBSERVATION and frame.id == self.id:
            observation, last = Observation(frame), self.latest.epoch if self.latest else -1
            if frame.run != self.run or observation.epoch < last:
                return Drop.STALE
            if observation.epoch == last:
                return Drop.REPEATED
            self.latest, self.fix = observation, None
        else:
            return Drop.UNKNOWN
        return None

    def _current(self, prn: int) -> Ephemeris | None:
        return self.sky[prn] if prn in self.sky and self.sky[prn].run == self.run else None

    def _must_wait(self, observation: Observation) -> bool:
        return observation.lockstep and not all(
            (ephemeris := self._current(prn)) and ephemeris.ahead_of(issue) >= 0
            for prn, issue, _, _ in observation.signals
        )

    def _gather(self, observation: Observation) -> Array:
        signals = []
        for prn, _, pseudorange, sigma in observation.signals:
            if not (e := self._current(prn)) or e.health:
                continue
            t = (observation.time - e.start * 10**9) / 1e9 - e.length / 2
            if abs(t) <= e.length / 2:
                t -= pseudorange / LIGHT
                clock = e.clock_bias + e.clock_drift * t
                position, velocity = e.state(t - clock / LIGHT)
                corrected = pseudorange + clock - 2 * position @ velocity / LIGHT
                signals.append([*position, corrected, np.hypot(sigma, e.accuracy)])
        return np.array(signals).reshape(-1, 5)
