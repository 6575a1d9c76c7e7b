#!/usr/bin/env python3
"""Cut NASA's DE421 and GRGM900C files down to what the jar carries.

Usage: cut_data.py de421.bsp moon_pa_de421_1900-2050.bpc grgm900c.cof OUTPUT_FOLDER

Whole Chebyshev records and coefficient lines are copied unchanged. docs/data.md names the sources.
"""

import math
import struct
import sys
from pathlib import Path

DAY = 86400.0
FIRST = 7290 * DAY  # 2019-12-17, in TDB seconds from J2000
LAST = 18627.5 * DAY  # 2051-01-01, where the libration file ends
BODIES = {3, 10, 301, 399, 31006}  # Earth-Moon barycentre, Sun, Moon, Earth, lunar PA frame
DEGREE = 60
RECORD = 1024


def cut_kernel(source: bytes) -> bytes:
    """Rewrite a little-endian DAF file of type 2 segments with one summary record."""
    (integers,) = struct.unpack_from("<i", source, 12)
    (first_summary,) = struct.unpack_from("<i", source, 76)
    base = (first_summary - 1) * RECORD
    layout = struct.Struct(f"<2d{integers}i{integers % 2 * 4}x")
    summaries = names = data = b""
    for index in range(int(struct.unpack_from("<d", source, base + 16)[0])):
        offset = index * layout.size
        _, _, *ids, begin, end = layout.unpack_from(source, base + 24 + offset)
        if ids[0] not in BODIES:
            continue
        start, span, words, count = struct.unpack_from("<4d", source, (end - 4) * 8)
        low = math.floor((FIRST - start) / span)
        high = min(math.ceil((LAST - start) / span), int(count))
        address = (3 * RECORD + len(data)) // 8 + 1
        data += source[(begin - 1 + low * int(words)) * 8 : (begin - 1 + high * int(words)) * 8]
        data += struct.pack("<4d", start + low * span, span, words, high - low)
        summaries += layout.pack(FIRST, LAST, *ids, address, (3 * RECORD + len(data)) // 8)
        names += source[base + RECORD + offset :][: layout.size]
    header = bytearray(source[:RECORD])
    struct.pack_into("<3i", header, 76, 2, 2, (3 * RECORD + len(data)) // 8 + 1)
    control = struct.pack("<3d", 0, 0, len(summaries) // layout.size)
    body = bytes(header) + (control + summaries).ljust(RECORD, b"\0") + names.ljust(RECORD) + data
    return body + b"\0" * (-len(body) % RECORD)


def cut_gravity(source: str) -> str:
    lines = ["COMMENT   1", f"C NASA GSFC GRAIL lunar gravity field GRGM900C, to degree {DEGREE}."]
    for line in source.splitlines():
        if line.startswith("POTFIELD"):
            lines.append(f"POTFIELD{DEGREE:3d}{DEGREE:3d}{line[14:]}")
        elif line.startswith("RECOEF") and int(line[8:11]) <= DEGREE:
            lines.append(line)
    return "\n".join([*lines, "END", ""])


def main() -> None:
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    positions, librations, gravity, out = map(Path, sys.argv[1:])
    (out / "de421.bsp").write_bytes(cut_kernel(positions.read_bytes()))
    (out / "moon_pa_de421.bpc").write_bytes(cut_kernel(librations.read_bytes()))
    (out / "grgm900c.cof").write_text(cut_gravity(gravity.read_text()))


if __name__ == "__main__":
    main()
