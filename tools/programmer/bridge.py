# SPDX-License-Identifier: GPL-2.0
"""The host's half of "scripts/vm --programmer": run QEMU, and send its guest's frames.

bridge.py PROGRAMMER [RAM_FILE MAILBOX_OFFSET QEMU [ARGUMENT]...]

With the programmer alone, it only checks how that is spelt. The exit status is QEMU's, or 125
if the programmer has failed. scripts/guest/programmer/controller.c describes the mailbox.
"""

import mmap
import os
import signal
import struct
import subprocess
import sys

from serprog import Failure, Programmer, parse_address

LIMITS, LENGTHS = struct.Struct("<3I"), struct.Struct("<2I")
PENDING_AT = LIMITS.size + LENGTHS.size
DATA_AT = PENDING_AT + 4
MAILBOX_SIZE = DATA_AT + 65536
# What the guest is told of a programmer that keeps a clock of its own choice.
NOMINAL_HZ = 10_000_000
# Nothing may go on writing to the chip once its caller has been killed.
WITH_PARENT = ["setpriv", "--pdeathsig", "TERM"]
STOP_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP


def open_mailbox(path: str, offset: int) -> mmap.mmap:
    with open(path, "r+b") as ram:
        return mmap.mmap(ram.fileno(), MAILBOX_SIZE, offset=offset)


def send_frames(programmer: Programmer, box: mmap.mmap, bell: int) -> None:
    """Go on until QEMU has ended. Its firmware may ring too."""
    while os.read(bell, 4096):
        if box[PENDING_AT]:
            write_len, read_len = LENGTHS.unpack_from(box, LIMITS.size)
            answer = programmer.frame(box[DATA_AT:DATA_AT + write_len], read_len)
            box[DATA_AT:DATA_AT + read_len] = answer
            box[PENDING_AT] = 0


def run_guest(programmer: Programmer, box: mmap.mmap, qemu: list[str]) -> int:
    LIMITS.pack_into(box, 0, programmer.write_limit, programmer.read_limit,
                     programmer.hz or NOMINAL_HZ)
    bell, rope = os.pipe()
    os.set_inheritable(rope, True)
    port = ["-chardev", f"file,id=bell,path=/dev/fd/{rope}", "-device", "isa-debugcon,chardev=bell"]
    with subprocess.Popen(WITH_PARENT + qemu + port, close_fds=False) as guest:
        os.close(rope)
        # The frame in progress is finished, so the programmer is left between two commands.
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: guest.terminate())
        try:
            send_frames(programmer, box, bell)
        except Failure:
            guest.terminate()
            raise
    return guest.returncode


def main() -> int:
    try:
        address = parse_address(sys.argv[1])
        if len(sys.argv) == 2:
            return 0
        with Programmer(address) as programmer:
            return run_guest(programmer, open_mailbox(sys.argv[2], int(sys.argv[3])), sys.argv[4:])
    except Failure as failure:
        print(failure, file=sys.stderr)
        return 125


if __name__ == "__main__":
    sys.exit(main())
