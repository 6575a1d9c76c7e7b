"""Encodes hil/sensor-vectors.txt from docs/protocol.md alone. Run it to print the file."""

import math
import struct

RUN = 1234567
NAN = math.nan
SAMPLES = [
    (0, 0.005, 0.125, -0.25, 0.5, 0.0009765625, 0.001953125, -0.0078125),
    (0, 0.01, 0.25, -0.5, 0.75, 0.001953125, 0.00390625, -0.015625),
    (1, 0.0, 1234.5),
    (2, 0.01, 0.0625),
    (3, 0.0, 0.5, 0.5, -0.5, 0.5),
    (4, 0.0, 0.5, 0.5, -0.5, 0.5, 1000.25, -2000.5, -1737400.125, 1.0, 2.0, 3.0),
]
INERTIAL = [0.5, 0.5, -0.5, 0.5] + [k / 1024 for k in range(1, 16)]


def framed(kind, body):
    message = struct.pack(">BBHI", 0x10 | kind, 0, len(body) + 11, RUN) + body
    crc = 0
    for byte in message:
        crc ^= byte << 16
        for _ in range(8):
            crc = (crc << 1) ^ (0x1864CFB if crc & 0x800000 else 0)
    return (message + crc.to_bytes(3, "big")).hex()


def announcement():
    head = struct.pack(">qqBB7d", 852033669184000000, 10**7, 37, 255, 5, 0, 0, 3, NAN, NAN, NAN)
    algorithm = struct.pack(">H", 8) + b"inertial" + bytes([0])
    gyro = [5e-6, 1e-6, 100, 2e-5, 3e-4, 1e-4, 0, 7]
    accelerometer = [3e-3, 1e-4, 100, 3e-4, 3e-4, 1e-4, 0, 400]
    sheets = [0.5, 0, -1.5, 0.005, *gyro, *accelerometer, 0.02, 100, 0.1]
    sheets += [0.1, 2, 0, 3000, 0, 0.01, 0.02, 0, 0.03, 0.25, 5e-5, 1.3e-4]
    block = b"SENS" + bytes([31]) + struct.pack(f">{len(sheets)}d", *sheets)
    return framed(1, head + algorithm + block)


def sensors():
    body = struct.pack(">iHHB", 0, 0, 1, 5)
    for sensor in range(5):
        rows = [row[1:] for row in SAMPLES if row[0] == sensor]
        body += struct.pack(">BHdd", sensor, len(rows), rows[0][0], rows[-1][0])
        for _, *values in rows:
            body += struct.pack(f">{len(values)}{'d' if sensor == 4 else 'f'}", *values)
    return framed(9, body)


def fix():
    body = struct.pack(">iI5B4d", 0, 0, 0, 0, 0, 0, 0, 1000, -2000, -1737400, 0)
    body += struct.pack(">31f5I2B", *[NAN] * 31, *[0] * 7)
    return framed(5, body + b"ATTD" + struct.pack(">19f5B", *INERTIAL, 1, 2, 0, 1, 0))


def text():
    lines = [
        "# Test vectors for the sensor data of docs/protocol.md, version 1.",
        "#   announcement HEX           one with the data sheet of every sensor",
        "#   sheets N N N N N N N       from it: the lever arm's down part, the IMU's interval,",
        "#                              the accelerometers' range, the attitude's sigma, the",
        "#                              altimeter's range, the odometer's noise, and the",
        "#                              tracker's noise about its axis",
        "#   sensors HEX                the only part of epoch 0",
        "#   sample SENSOR TIME VALUES  each sample in it",
        "#   fix HEX                    IMU and tracker are used, and the altimeter is rejected",
        "#   inertial N ...             the 19 numbers of its ATTD block",
        f"announcement {announcement()}",
        "sheets -1.5 0.005 400 0.02 3000 0.03 0.00013",
        f"sensors {sensors()}",
        *("sample " + " ".join(map(str, row)) for row in SAMPLES),
        f"fix {fix()}",
        "inertial " + " ".join(map(str, INERTIAL)),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(text(), end="")
