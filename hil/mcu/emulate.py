#!/usr/bin/env python3
"""Builds the firmware, boots it in QEMU, and runs lnss accept over its UART.

Other arguments go to lnss accept.
"""

import argparse
import json
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOOLS = ["make", "arm-none-eabi-gcc", "qemu-system-arm"]
PACKAGES = "make gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm"
REQUIRED = "clock,velocity,clock-drift,other-dops,covariance,velocity-covariance,protection"
# As in the Makefile.
SIGNALS = ["--max-signals", "40"]
PAINT = b"\xa5"
# For each board's file: the machine in QEMU, and what the build must know of that machine.
BOARDS = {"mps2": ("mps2-an386", ""), "stm32f405": ("netduinoplus2", "-DHERTZ=168000000")}


def sections(firmware: Path) -> dict[str, tuple[int, int]]:
    """The size and address of each."""
    table = subprocess.check_output(["arm-none-eabi-size", "-A", "-d", firmware], text=True)
    rows = (line.split() for line in table.splitlines() if line.startswith("."))
    return {name: (int(size), int(address)) for name, size, address in rows}


def boot_loader(firmware: Path, offset: int) -> list[str]:
    """QEMU's options for the least that a boot loader does: start the firmware from its vectors."""
    stub = firmware.with_name("boot.bin")
    subprocess.check_call(["arm-none-eabi-objcopy", "-O", "binary", "-j", ".text", firmware, stub])
    stub.write_bytes(stub.read_bytes()[:8])
    address = sections(firmware)[".text"][1] - offset
    return ["-device", f"loader,file={stub},addr={address},force-raw=on"]


def boot(machine: str, firmware: Path, offset: int, uart: socket.socket) -> "subprocess.Popen[str]":
    """With -icount, a nanosecond of the emulated clock is one instruction."""
    command = (
        f"qemu-system-arm -M {machine} -display none -nic none -icount shift=0 -monitor stdio"
        f" -chardev socket,id=uart,fd={uart.fileno()},server=on,wait=off,nodelay=on"
        " -serial chardev:uart -kernel"
    )
    return subprocess.Popen(
        [*command.split(), firmware, *(boot_loader(firmware, offset) if offset else [])],
        pass_fds=[uart.fileno()],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
    )


def report(layout: dict[str, tuple[int, int]], stack: bytes, out: Path) -> dict[str, int]:
    def size(*names: str) -> int:
        return sum(layout[name][0] for name in names if name in layout)

    runs = [json.loads(file.read_text()) for file in sorted(out.glob("*/summary.json"))]
    steps = [run["latency_ms"]["device"] for run in runs if run["latency_ms"]["device"]["max"]]
    figures = {
        "flash_bytes": size(".text", ".ARM.exidx", ".data"),
        "ram_bytes": size(".stack", ".data", ".bss"),
        "stack_bytes": len(stack),
        "deepest_stack_bytes": len(stack.lstrip(PAINT)),
    }
    if steps:
        figures["median_step_instructions"] = round(steps[0]["p50"] * 1e6)
        figures["most_step_instructions"] = round(max(step["max"] for step in steps) * 1e6)
    (out / "firmware.json").write_text(json.dumps({"format": 1, "emulated": True} | figures))
    return figures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=time.strftime("runs/%Y%m%d-%H%M%S-mcu"))
    parser.add_argument("--board", choices=BOARDS, default="mps2")
    parser.add_argument(
        "--flash-offset",
        type=lambda text: int(text, 0),
        default=0,
        help="the bytes to leave for a boot loader",
    )
    options, more = parser.parse_known_args()
    if missing := [tool for tool in TOOLS if not shutil.which(tool)]:
        print(f"{missing[0]} is missing. On Debian: apt install {PACKAGES}", file=sys.stderr)
        return 3
    with tempfile.TemporaryDirectory() as scratch, socket.create_server(("127.0.0.1", 0)) as uart:
        firmware, stack = Path(scratch, "firmware.elf"), Path(scratch, "stack")
        machine, defines = BOARDS[options.board]
        board = [f"BOARD={options.board}.c", f"DEFINES={defines}"]
        place = [f"BUILD={scratch}", f"FLASH_OFFSET={options.flash_offset}"]
        if subprocess.call(["make", "-s", "-C", HERE, *board, *place]):
            return 3
        layout = sections(firmware)
        with boot(machine, firmware, options.flash_offset, uart) as qemu:
            try:
                device = f"--device=tcp:127.0.0.1:{uart.getsockname()[1]}"
                accept = [str(HERE.parents[1] / "lnss"), "accept", device, "--require", REQUIRED]
                status = subprocess.call([*accept, *SIGNALS, f"--out={options.out}", *more])
                size, address = layout[".stack"]
                _, errors = qemu.communicate(f'pmemsave {address} {size} "{stack}"\nquit\n', 10)
            finally:
                qemu.kill()
        if not stack.exists():
            print(f"QEMU failed: {errors}", file=sys.stderr)
            return 3
        if status in (0, 1):
            print(f"Emulated Cortex-M4 ({machine}); the median is of the first scenario:")
            for name, value in report(layout, stack.read_bytes(), options.out).items():
                print(f"  {name.replace('_', ' '):26}{value:>10}")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
