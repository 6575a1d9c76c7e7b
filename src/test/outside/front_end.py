"""The flaws of a real front end, applied to lnss's clean samples by NumPy and SciPy alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
from scipy import signal

CARRIER = 2492.028e6
RMS = 24
BLOCK = 1 << 18


@dataclass(frozen=True)
class FrontEnd:
    """A chain of a filter, a mixer, interference and a lossy recorder, in that order.

    An oscillator that runs fast takes more samples in a true second, and mixes the carrier to
    below zero. So the clean samples must be made at `true_rate`. With oversampling, the filter
    comes before the converter, as a real one does.
    """

    rate: int = 4_000_000
    ppm: float = 0
    oversampling: int = 1
    bandwidth_hz: float = 0
    taps: int = 64
    shift_hz: float = 0
    mirrored: bool = False
    dc_sigmas: float = 0
    tone_hz: float = 0
    tone_db: float = -np.inf
    drop_at_s: float = np.inf
    drop_samples: int = 0

    @property
    def true_rate(self) -> int:
        return self.oversampling * round(self.rate * (1 + self.ppm / 1e6))

    def blocks(self, clean: BinaryIO) -> Iterator[np.ndarray]:
        """Complex samples from a stream of i8."""
        wide = self.oversampling * self.rate
        shift = (self.shift_hz - CARRIER * (1 - wide / self.true_rate)) / self.rate
        mixer, tone = (
            np.exp(2j * np.pi * cycles * np.arange(BLOCK)).astype(np.complex64)
            for cycles in (shift, self.tone_hz / self.rate)
        )
        tone *= RMS * 2**0.5 * 10 ** (self.tone_db / 20)
        history = np.zeros(self.taps - 1, np.complex64)
        first = 0
        while raw := clean.read(2 * BLOCK * self.oversampling):
            x = np.frombuffer(raw, np.int8).astype(np.float32).view(np.complex64)
            if self.bandwidth_hz:
                taps = signal.firwin(self.taps, self.bandwidth_hz / 2, fs=wide)
                both = np.concatenate([history, x])
                history = both[-len(history) :]
                x = signal.oaconvolve(both, taps.astype(np.float32), "valid")[:: self.oversampling]
            x = x * mixer[: len(x)] * turn(shift * first)
            x += tone[: len(x)] * turn(self.tone_hz / self.rate * first) + RMS * self.dc_sigmas
            since = first - self.drop_at_s * self.rate
            first += len(x)
            if -len(x) < since < self.drop_samples:
                x = np.delete(x, slice(max(0, -int(since)), self.drop_samples - int(since)))
            yield x.conj() if self.mirrored else x

    def copy(self, clean: BinaryIO, out: BinaryIO) -> None:
        """Writes i16."""
        for x in self.blocks(clean):
            out.write(np.rint(4 * x.view(np.float32)).astype("<i2").tobytes())


def turn(cycles: float) -> np.complex64:
    return np.complex64(np.exp(2j * np.pi * (cycles % 1)))
