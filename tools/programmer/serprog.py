# SPDX-License-Identifier: GPL-2.0
"""A client of flashrom's serprog protocol, for SPI on one line."""

from __future__ import annotations

import contextlib
import dataclasses
import enum
import fcntl
import os
import re
import select
import socket
import termios
import time
import tty

ACK, NAK = b"\x06", b"\x15"
BUS_SPI = 0x08
PATIENCE_S = 5.0
QUIET_S = 0.05
# For a programmer that names none: a page with its command, and a quarter of the Pico's buffer.
ASSUMED_WRITE_LIMIT, ASSUMED_READ_LIMIT = 264, 1024
# The unique ID and the JEDEC ID cannot be read in pieces.
LOWEST_LIMIT, HIGHEST_LIMIT = 8, 32768
# Long frames are given time for this clock, unless the real one is known.
SLOWEST_HZ = 100_000


class Failure(Exception):
    """Why the work cannot go on, in words for its user."""


class Command(enum.IntEnum):
    VERSION = 0x01
    COMMANDS = 0x02
    BUSES = 0x05
    WRITE_LIMIT = 0x08
    SYNC = 0x10
    READ_LIMIT = 0x11
    SET_BUS = 0x12
    FRAME = 0x13
    SET_CLOCK = 0x14
    SET_PINS = 0x15


@dataclasses.dataclass
class Address:
    """Where a programmer is, and the clock that is wanted of it."""

    place: str
    is_terminal: bool
    number: int  # the baud rate or the port; 0 leaves a terminal as it is
    hz: int


def parse_address(text: str) -> Address:
    """Take flashrom's name for a programmer."""
    forms = "serprog:dev=TTY[:BAUD] or serprog:ip=HOST:PORT, with ,spispeed=10M if need be"
    kind, _, rest = text.partition(":")
    pairs = [word.partition("=")[::2] for word in rest.split(",")]
    values = dict(pairs)
    if (kind != "serprog" or len(values) != len(pairs) or
            values.keys() - {"spispeed"} not in ({"dev"}, {"ip"})):
        raise Failure(f"{text!r} is no programmer; give {forms}")

    hz = 0
    if "spispeed" in values:
        speed = re.fullmatch(r"([0-9]{1,10})([kKmM]?)", values["spispeed"])
        if speed:
            hz = int(speed[1]) * {"": 1, "k": 1000, "m": 1000_000}[speed[2].lower()]
        if not 0 < hz < 1 << 32:
            raise Failure(f"{values['spispeed']!r} is no clock; give Hz, or as in 500k or 10M")

    is_terminal = "dev" in values
    found = re.fullmatch(r"(.+?)(?::([0-9]{1,8}))?", values["dev" if is_terminal else "ip"])
    number = int(found[2] or 0) if found else 0
    if not found or not (is_terminal or 0 < number < 65536):
        raise Failure(f"{text!r} is no programmer; give {forms}")
    if is_terminal and number and not hasattr(termios, f"B{number}"):
        raise Failure(f"{number} is no baud rate")
    return Address(found[1], is_terminal, number, hz)


def open_terminal(address: Address) -> int:
    fd = os.open(address.place, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
    try:
        if not os.isatty(fd):
            raise Failure(f"{address.place} is no terminal")
        fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
        tty.setraw(fd, termios.TCSANOW)
        mode = termios.tcgetattr(fd)
        mode[tty.CFLAG] = mode[tty.CFLAG] & ~termios.CRTSCTS | termios.CLOCAL | termios.CREAD
        mode[tty.IFLAG] = 0
        if address.number:
            mode[tty.ISPEED] = mode[tty.OSPEED] = getattr(termios, f"B{address.number}")
        termios.tcsetattr(fd, termios.TCSANOW, mode)
    except BaseException:
        os.close(fd)
        raise
    return fd


def open_socket(address: Address) -> int:
    connection = socket.create_connection((address.place, address.number), PATIENCE_S)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.setblocking(False)
    return connection.detach()


class Programmer:
    """One that is ready for frames. Whatever goes wrong with it is a Failure."""

    def __init__(self, address: Address) -> None:
        self.name = address.place if address.is_terminal else f"{address.place}:{address.number}"
        self.hz = 0
        self.has_pins = False
        try:
            self.fd = open_terminal(address) if address.is_terminal else open_socket(address)
        except BlockingIOError:
            raise self.failure("is in use") from None
        except (OSError, UnicodeError, termios.error) as error:
            reason = getattr(error, "strerror", None) or error
            raise self.failure(f"cannot be opened: {reason}") from None
        try:
            self.synchronise()
            self.set_up(address.hz)
        except BaseException:
            os.close(self.fd)
            raise

    def __enter__(self) -> Programmer:
        return self

    def __exit__(self, kind: object, error: object, trace: object) -> None:
        """Let go of the chip, which may sit on a board that has a master of its own."""
        with contextlib.suppress(Failure):
            if self.has_pins:
                self.ask(Command.SET_PINS, b"\0")
        os.close(self.fd)

    def failure(self, what: str) -> Failure:
        self.has_pins = False
        return Failure(f"the programmer at {self.name} {what}")

    def wait(self, deadline: float, to_send: bool = False) -> bool:
        left = deadline - time.monotonic()
        return left > 0 and any(select.select([] if to_send else [self.fd],
                                              [self.fd] if to_send else [], [], left))

    def send(self, data: bytes, deadline: float) -> None:
        while data:
            try:
                data = data[os.write(self.fd, data):]
            except BlockingIOError:
                if not self.wait(deadline, to_send=True):
                    raise self.failure("takes no more data") from None
            except OSError as error:
                raise self.failure(f"has gone: {error.strerror}") from None

    def receive_some(self, most: int, deadline: float) -> bytes:
        """Return nothing once the time is up."""
        if not self.wait(deadline):
            return b""
        try:
            data = os.read(self.fd, most)
        except OSError as error:
            raise self.failure(f"has gone: {error.strerror}") from None
        if not data:
            raise self.failure("has gone")
        return data

    def ask(self, command: Command, arguments: bytes = b"", length: int = 0) -> bytes:
        """Run a command whose answer has so many bytes after its ACK."""
        deadline = (time.monotonic() + PATIENCE_S +
                    10 * (len(arguments) + length) / min(self.hz or SLOWEST_HZ, SLOWEST_HZ))
        self.send(bytes([command]) + arguments, deadline)
        answer = b""
        while len(answer) <= length:
            # One more shows an answer that is too long, before it passes for the next.
            more = self.receive_some(length + 2 - len(answer), deadline)
            answer += more
            if not more:
                raise self.failure(f"has stalled in command {command:02X}h")
            if answer[:1] == NAK:
                raise self.failure(f"answers NAK to command {command:02X}h")
            if answer[:1] != ACK or len(answer) > 1 + length:
                raise self.failure(f"gives no serprog answer to command {command:02X}h")
        return answer[1:]

    def ask_number(self, command: Command, length: int, arguments: bytes = b"") -> int:
        return int.from_bytes(self.ask(command, arguments, length), "little")

    def last_bytes(self, deadline: float) -> bytes:
        """Take all that comes until there is a pause, and return its end."""
        end = b""
        while more := self.receive_some(65536, min(deadline, time.monotonic() + QUIET_S)):
            end = (end + more)[-3:]
        return end

    def synchronise(self) -> None:
        """An earlier client may have left a command or an answer unfinished."""
        deadline = time.monotonic() + PATIENCE_S
        # Zeroes are commands that do nothing, and data that sets no bit of a status register.
        padding = bytes(8)
        while time.monotonic() < deadline:
            self.send(padding + bytes([Command.SYNC]), deadline)
            end = b""
            if self.wait(min(deadline, time.monotonic() + 1)):
                end = self.last_bytes(deadline)
            if end[-2:] == NAK + ACK:
                return
            padding = bytes(ASSUMED_WRITE_LIMIT)
        raise self.failure("does not answer as serprog does")

    def set_up(self, hz: int) -> None:
        if self.ask_number(Command.VERSION, 2) != 1:
            raise self.failure("speaks another version of serprog than 1")
        offered = self.ask_number(Command.COMMANDS, 32)

        def offers(command: Command) -> bool:
            return bool(offered >> command & 1)

        def limit(command: Command, assumed: int) -> int:
            named = (self.ask_number(command, 3) or 1 << 24) if offers(command) else assumed
            if named < LOWEST_LIMIT:
                raise self.failure(f"has a limit of {named} bytes, and {LOWEST_LIMIT} are needed")
            return min(named, HIGHEST_LIMIT)

        if not offers(Command.FRAME) or (offers(Command.BUSES) and
                                         not self.ask_number(Command.BUSES, 1) & BUS_SPI):
            raise self.failure("has no SPI bus")
        if offers(Command.SET_BUS):
            self.ask(Command.SET_BUS, bytes([BUS_SPI]))
        self.write_limit = limit(Command.WRITE_LIMIT, ASSUMED_WRITE_LIMIT)
        self.read_limit = limit(Command.READ_LIMIT, ASSUMED_READ_LIMIT)
        if hz and not offers(Command.SET_CLOCK):
            raise self.failure("cannot set its clock; leave spispeed out")
        if hz:
            self.hz = self.ask_number(Command.SET_CLOCK, 4, hz.to_bytes(4, "little"))
        if offers(Command.SET_PINS):
            self.ask(Command.SET_PINS, b"\1")
            self.has_pins = True

    def frame(self, sent: bytes, length: int = 0) -> bytes:
        """Select the chip, send some bytes and read so many."""
        if len(sent) > self.write_limit or length > self.read_limit:
            raise self.failure("cannot send a frame of that length")
        lengths = len(sent).to_bytes(3, "little") + length.to_bytes(3, "little")
        return self.ask(Command.FRAME, lengths + sent, length)
