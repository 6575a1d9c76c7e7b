"""Lands on Connecting Ridge by the receiver's own fixes, with and without an IMU.

    python examples/landing/land.py --seeds 40 --plot touchdown.png

The engine gives a few per cent more or less than it is asked for, and all signals are lost for the
last minute. Each seed is flown twice, and the plot shows where each flight ends.
"""

import argparse
from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import lnss

Vector = NDArray[np.float64]

GM = 4.9028e12
LATITUDE_DEG, LONGITUDE_DEG = -89.47485, -137.44314
#: The antenna's height at touchdown, which is 2 m above the ridge.
HEIGHT_M = 1942.0
#: The seconds of the whole descent, and of the last part, which has no signals.
FLIGHT, OUTAGE = 240, 60
#: The guidance law looks no less far ahead than this, in seconds, so that its gains stay finite.
HORIZON = 4
#: The sigma of the engine's error on each axis, as a share of the thrust.
ENGINE_ERROR = 0.02

_LAT, _LON = np.radians([LATITUDE_DEG, LONGITUDE_DEG])
UP = np.array([np.cos(_LAT) * np.cos(_LON), np.cos(_LAT) * np.sin(_LON), np.sin(_LAT)])
EAST = np.array([-np.sin(_LON), np.cos(_LON), 0])
NORTH = np.cross(UP, EAST)
GOAL = (lnss.MOON_RADIUS + HEIGHT_M) * UP


def gravity(position: Vector) -> Vector:
    pull: Vector = -GM * position / np.linalg.norm(position) ** 3
    return pull


def guidance(position: Vector, velocity: Vector, seconds_left: float) -> Vector:
    """The thrust, as an acceleration, that comes to rest at the goal with the least effort."""
    t = max(seconds_left, HORIZON)
    thrust: Vector = 6 * (GOAL - position) / t**2 - 4 * velocity / t - gravity(position)
    return thrust


def fly(position: Vector, velocity: Vector, thrust: Vector) -> tuple[Vector, Vector]:
    """The state one second later."""
    acceleration = thrust + gravity(position)
    return position + velocity + acceleration / 2, velocity + acceleration


def scenario(seed: int, imu: bool, terrain: str | None) -> dict[str, object]:
    keys: dict[str, object] = {
        "seed": seed,
        "duration": f"{FLIGHT}s",
        "step": "1s",
        "user.live_pose": True,
        "receiver": {"algorithm": "inertial" if imu else "kalman", "dynamics": "lander"},
        "fault": [{"kind": "outage", "at": f"{FLIGHT - OUTAGE}s"}],
    }
    if imu:
        keys |= {"imu.grade": "tactical", "user.vehicle": "lander"}
    if terrain:
        keys["data.terrain"] = terrain
    return keys


def land(seed: int, imu: bool, terrain: str | None = None) -> Vector:
    """Flies one descent, and returns the miss along east, north and up, in metres."""
    engine = 1 + ENGINE_ERROR * np.random.default_rng(seed).standard_normal(3)
    truth = GOAL + 2500 * UP + 6000 * NORTH, -50 * NORTH - 15 * UP
    belief = truth[0] + 100 * EAST, truth[1]
    with lnss.start(scenario(seed, imu, terrain), progress=False) as session:
        session.pose(*truth)
        for epoch in session:
            # Without signals or an IMU, a fix knows nothing of the thrust. The commands do better.
            if epoch.fix is not None and epoch.fix.velocity is not None and (imu or epoch.used):
                belief = epoch.fix.position, epoch.fix.velocity
            thrust = guidance(*belief, FLIGHT - epoch.elapsed_s)
            truth, belief = fly(*truth, engine * thrust), fly(*belief, thrust)
            session.pose(*truth)
    return np.array([axis @ (epoch.truth.position - GOAL) for axis in (EAST, NORTH, UP)])


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Lands by the receiver's own fixes.")
    parser.add_argument("--seeds", type=int, default=40, help="the number of flights of each kind")
    parser.add_argument("--terrain", help="a map of the south pole, which then hides satellites")
    parser.add_argument("--plot", default="touchdown.png", help="the picture to write")
    options = parser.parse_args(arguments)
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    figure, axes = plt.subplots(figsize=(6, 6))
    for label, imu in (("without an IMU", False), ("with a tactical IMU", True)):
        try:
            misses = np.array([land(k + 1, imu, options.terrain) for k in range(options.seeds)])
        except ValueError as problem:
            parser.error(str(problem))
        rms = np.sqrt(np.mean(misses[:, 0] ** 2 + misses[:, 1] ** 2))
        print(f"{label}: {rms:.1f} m RMS from the goal")
        axes.scatter(misses[:, 0], misses[:, 1], s=14, label=f"{label}: {rms:.1f} m RMS")
    axes.set(xlabel="east, m", ylabel="north, m", title="Touchdown on Connecting Ridge")
    axes.axis("equal")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(options.plot, dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    main()
