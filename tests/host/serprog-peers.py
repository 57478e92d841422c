# SPDX-License-Identifier: GPL-2.0
"""Peers of the serprog server and client.

serprog-peers.py bad-commands PROGRAMMER | bad-answers | questions PROGRAMMER
serprog-peers.py loose-wire PROGRAMMER gap|address|none
"""

import itertools
import os
import random
import socket
import sys
import threading
import time

import questions
import serprog
from flash import Flash
from saved import Saved
from serprog import ACK, NAK, Failure, Programmer, parse_address


def frame(write_len, read_len):
    return b"\x13" + write_len.to_bytes(3, "little") + read_len.to_bytes(3, "little")


def push(address, data):
    """Send it and take what comes, whatever that is."""
    link = Programmer(address)
    deadline = time.monotonic() + 20
    for at in range(0, len(data), 512):
        link.send(data[at:at + 512], deadline)
        while link.receive_some(65536, time.monotonic() + 0.0001):
            pass
    os.close(link.fd)


def is_refused(address, command):
    with Programmer(address) as link:
        link.send(command, time.monotonic() + 20)
        assert link.receive_some(9, time.monotonic() + 20) == NAK, command[:8]
        assert link.frame(b"\x9f", 3) == b"\xef\x40\x17"


def bad_commands(name):
    address = parse_address(name)
    for command in (frame(1, 0xffffff) + b"\x03", frame(0xffffff, 0) + bytes(0xffffff), b"\xee",
                    b"\x12\x01", b"\x14" + bytes(4)):
        is_refused(address, command)

    dice = random.Random(1)
    truncated = [frame(5, 1)[:4], frame(0xffffff, 0xffffff) + b"\x02", b"\x14\x01"]
    frames = [b"".join(frame(n := dice.randrange(9), dice.randrange(300)) + dice.randbytes(n)
                       for _ in range(500)) for _ in range(3)]
    for data in truncated + [dice.randbytes(3000) for _ in range(3)] + frames:
        push(address, data)
        # A terminal's server knows only from the silence that the command will not go on.
        time.sleep(2.5 * address.is_terminal)
        with Programmer(address) as link:
            assert len(link.frame(b"\x05", 1)) == 1


# What a programmer that has every command answers to a client's set-up and one frame.
ANSWERS = [ACK * 8 + NAK + ACK, ACK + b"\1\0", ACK + b"\xff" * 32, ACK + b"\x08", ACK,
           ACK + b"\0\1\0", ACK + b"\0\1\0", ACK + b"\0\0\1\0", ACK, ACK + b"\xef\x40\x17", ACK]


def answer(listener, answers):
    with listener.accept()[0] as client:
        try:
            for each in answers:
                client.recv(4096)
                client.sendall(each or b"")
                while each is None:
                    client.sendall(bytes(65536))
            while client.recv(4096):
                pass
        except OSError:
            pass


def talk_to(answers):
    """Return the ID that the client has read, or None if it has given up."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=answer, args=(listener, answers))
        thread.start()
        name = f"serprog:ip=127.0.0.1:{listener.getsockname()[1]},spispeed=64k"
        start = time.monotonic()
        try:
            with Programmer(parse_address(name)) as link:
                return link.frame(b"\x9f", 3)
        except Failure:
            return None
        finally:
            assert time.monotonic() - start < 10, answers
            thread.join()


def bad_answers():
    assert talk_to(ANSWERS) == b"\xef\x40\x17"
    serprog.PATIENCE_S, serprog.QUIET_S = 0.1, 0.005
    dice = random.Random(1)
    for n, right in enumerate(ANSWERS[:-1]):
        for wrong in right[:-1], NAK, right + bytes(5000), b"\x07" + right[1:] + b"\x07", None:
            assert talk_to(ANSWERS[:n] + [wrong] + ANSWERS[n + 1:]) is None, (n, wrong)
        for _ in range(5):
            noise = ACK + dice.randbytes(len(right) - 1)
            assert len(talk_to(ANSWERS[:n] + [noise] + ANSWERS[n + 1:]) or "...") == 3


def ask_questions(name):
    with Programmer(parse_address(name)) as link:
        flash = Flash(link)
        flash.unprotect()
        for key, value in questions.ask(flash, flash.lists_counters()).items():
            if value is not None:
                print(f"{key}={value:d}")


def loose_wire(name, fault):
    """Save the chip and put it back, with two reads lost or one erase misaddressed."""
    with Programmer(parse_address(name)) as link:
        flash, send, reads = Flash(link), link.frame, itertools.count()
        wrong = {b"\xd8\x01\0\0": b"\xd8\0\0\0"} if fault == "address" else {}

        def faulty(sent, length=0):
            if fault == "gap" and sent[0] == 0x0b and next(reads) < 2:
                return b"\xff" * length
            return send(wrong.pop(sent, sent), length)

        link.frame = faulty
        saved = Saved(flash)
        if not saved.exists():
            saved.save(flash, flash.status())
        saved.put_back(flash)


if __name__ == "__main__":
    {"bad-commands": bad_commands, "bad-answers": bad_answers, "questions": ask_questions,
     "loose-wire": loose_wire}[sys.argv[1]](*sys.argv[2:])
