#!/usr/bin/env python3
"""A device under test. Usage: device.py HOST PORT [PREFIX]"""

from client import serve
from receiver import Receiver

if __name__ == "__main__":
    serve(["run/0", "ephemeris/+", "observation/0"], "fix/0", Receiver(0).receive)
