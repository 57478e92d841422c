#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""The server's half of counting without a key on the board.

signer.py KEY_FILE COUNTER VALUE RELAY...

Raises the counter to VALUE if it is lower, and prints its verified value. KEY_FILE is one
of "w25ctl rpmc new-key". RELAY is a command that runs relay.c on the board, such as
"ssh board relay /dev/rpmc0". It is not trusted: only a signed reply is believed.
"""

import hmac
import os
import subprocess
import sys

OP1 = 0x9B  # RPMC_IOC_INFO tells it
UPDATE_HMAC_KEY, INCREMENT, REQUEST = 1, 2, 3
LARGEST_STEP = 32


def sign(key: bytes, message: bytes) -> bytes:
    return hmac.digest(key, message, "sha256")


def count(root_key: bytes, counter: int, steps: range, relay: list[str]) -> int:
    """Increment from each value in steps, and return what the chip then proves to hold."""
    key_data, tag = os.urandom(4), os.urandom(12)
    key = sign(root_key, key_data)

    def frame(kind: int, payload: bytes) -> str:
        message = bytes([OP1, kind, counter, 0]) + payload
        return (message + sign(key, message)).hex()

    frames = [frame(UPDATE_HMAC_KEY, key_data)]
    frames += [frame(INCREMENT, value.to_bytes(4, "big")) for value in steps]
    frames += [frame(REQUEST, tag)]
    output = subprocess.run(relay + frames, check=True, stdout=subprocess.PIPE, text=True).stdout

    # The status, the tag, the value, and a signature of the last two.
    reply = bytes.fromhex(output.strip().rpartition("\n")[2])
    if not hmac.compare_digest(reply[1:13] + reply[17:], tag + sign(key, reply[1:17])):
        raise ValueError(f"the reply is not signed with this key (status {reply[:1].hex()})")
    return int.from_bytes(reply[13:17], "big")


def advance(root_key: bytes, counter: int, goal: int, relay: list[str]) -> int:
    value = count(root_key, counter, range(0), relay)
    if goal - value > LARGEST_STEP:
        raise ValueError(f"the step from {value} to {goal} is too large")
    if value < goal:
        value = count(root_key, counter, range(value, goal), relay)
    if value < goal:
        raise ValueError(f"the counter has stopped at {value}")
    return value


def main() -> None:
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    try:
        with open(sys.argv[1], encoding="ascii") as file:
            root_key = bytes.fromhex(file.read())
        print(advance(root_key, int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:]))
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        sys.exit(f"signer.py: {error}")


if __name__ == "__main__":
    main()
