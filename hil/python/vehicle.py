#!/usr/bin/env python3
"""A vehicle simulator: it drives north from 89° S at 2 m/s. Usage: vehicle.py HOST PORT [PREFIX]"""

import json
import math

from client import serve

SPEED = 2.0
MOON_RADIUS = 1737400.0


def pose(tick: bytes) -> bytes:
    elapsed = json.loads(tick)["elapsed_s"]
    latitude = -89 + math.degrees(SPEED * elapsed / MOON_RADIUS)
    place = {"latitude_deg": latitude, "longitude_deg": 30, "height_m": 0}
    velocity = {"east_mps": 0, "north_mps": SPEED, "up_mps": 0}
    return json.dumps({"elapsed_s": elapsed, **place, **velocity}).encode()


if __name__ == "__main__":
    serve(["tick/0"], "pose/0", pose)
