# SPDX-License-Identifier: GPL-2.0
"""A Winbond flash on a programmer, by the datasheets' commands and without the driver."""

import contextlib
import enum
import statistics
import time
from typing import NamedTuple

from serprog import Failure, Programmer

PAGE, SECTOR, BLOCK = 256, 4096, 65536
SMALL = 1 << 24  # what three address bytes reach
# Ten times the slowest block erase. A chip erase that another has begun may take as long as this.
WORK_TIMEOUT_S, CHIP_ERASE_TIMEOUT_S = 20, 1000

BUSY, WEL, BP0, BP = 0x01, 0x02, 0x04, 0x1c  # SR1
SRP1, QE, RESERVED, CMP, SUS = 0x01, 0x02, 0x04, 0x40, 0x80  # SR2
ADS, WPS = 0x01, 0x04  # SR3


class Op(enum.IntEnum):
    WRITE_SR1 = 0x01
    PROGRAM = 0x02
    WRITE_DISABLE = 0x04
    READ_SR1 = 0x05
    WRITE_ENABLE = 0x06
    FAST_READ = 0x0b
    WRITE_SR3 = 0x11
    READ_4B = 0x13
    READ_SR3 = 0x15
    ERASE_4K = 0x20
    WRITE_SR2 = 0x31
    READ_SR2 = 0x35
    UNIQUE_ID = 0x4b
    VOLATILE_ENABLE = 0x50
    ERASE_32K = 0x52
    READ_SFDP = 0x5a
    RESET_ENABLE = 0x66
    SUSPEND = 0x75
    RESUME = 0x7a
    RPMC_READ = 0x96
    RESET = 0x99
    RPMC_SEND = 0x9b
    JEDEC_ID = 0x9f
    WAKE = 0xab
    ENTER_4B = 0xb7
    WRITE_EAR = 0xc5
    READ_EAR = 0xc8
    ERASE_64K = 0xd8
    EXIT_4B = 0xe9


class Status(NamedTuple):
    """The status registers without the bits that show work or a mode."""

    sr1: int
    sr2: int
    sr3: int


def size_of(jedec_id: bytes) -> int:
    """The ID's last byte is the size's logarithm, in which 20h follows 19h."""
    code = jedec_id[2]
    if jedec_id[0] != 0xef or not (0x13 <= code <= 0x19 or 0x20 <= code <= 0x22):
        raise Failure(f"the ID {jedec_id.hex()} is no Winbond flash's of 512 KiB to 256 MiB; "
                      "check the wiring, or lower spispeed")
    return 1 << (code if code < 0x20 else code - 6)


def headers_of(sfdp: bytes) -> list[bytes]:
    return [sfdp[at:at + 8] for at in range(8, len(sfdp) - 7, 8) if at // 8 - 1 <= sfdp[6]]


class Flash:
    """One that has finished its work and been reset. A large one is then kept in 4-byte mode."""

    def __init__(self, programmer: Programmer) -> None:
        self.programmer = programmer
        self.finish_work()
        self.jedec_id = self.read_surely(bytes([Op.JEDEC_ID]), 3)
        self.size = size_of(self.jedec_id)
        self.is_large = self.size > SMALL
        self.sfdp = self.read_sfdp()

        self.send(Op.WRITE_ENABLE)
        self.reset()
        self.has_reset = not self.register(Op.READ_SR1) & WEL
        self.send(Op.WRITE_DISABLE)
        self.unique_id = self.read_surely(bytes([Op.UNIQUE_ID]) + self.address(0) + b"\0", 8)

    def send(self, op: Op, data: bytes = b"") -> None:
        self.programmer.frame(bytes([op]) + data)

    def register(self, op: Op) -> int:
        return self.programmer.frame(bytes([op]), 1)[0]

    def read_surely(self, command: bytes, length: int) -> bytes:
        """Loose wires give wrong bits, so two reads in a row must agree."""
        data = self.programmer.frame(command, length)
        for _ in range(3):
            again = self.programmer.frame(command, length)
            if again == data:
                return data
            data = again
        raise Failure("no two reads agree; check the wiring, or lower spispeed")

    def wait(self, timeout_s: float = WORK_TIMEOUT_S) -> None:
        start = time.monotonic()
        while self.register(Op.READ_SR1) & BUSY:
            gone_by = time.monotonic() - start
            if gone_by > timeout_s:
                raise Failure(f"the chip is still busy after {timeout_s} s")
            if gone_by > 0.005:
                time.sleep(gone_by / 100)

    def finish_work(self) -> None:
        self.send(Op.WAKE)
        # Also the time that a chip needs after it has got its power.
        time.sleep(0.02)
        if self.register(Op.READ_SR1) == 0xff and self.register(Op.READ_SR2) == 0xff:
            raise Failure("no chip answers; check the wiring and the supply")
        self.wait(CHIP_ERASE_TIMEOUT_S)
        if self.register(Op.READ_SR2) & SUS:
            self.send(Op.RESUME)
            time.sleep(0.001)
            self.wait()

    def reset_to_boot_state(self) -> None:
        """The oldest parts ignore this."""
        self.send(Op.RESET_ENABLE)
        self.send(Op.RESET)
        time.sleep(0.002)

    def leave(self) -> None:
        """On the way out, where an earlier failure matters more."""
        with contextlib.suppress(Failure):
            self.wait()
            self.reset_to_boot_state()

    def reset(self) -> None:
        self.reset_to_boot_state()
        if self.is_large:
            self.send(Op.ENTER_4B)
            if not self.register(Op.READ_SR3) & ADS:
                raise Failure("the chip has no 4-byte mode, so it is smaller than its ID says")

    def check_presence(self) -> None:
        """A chip that has gone reads the same each time, and one that was reset is misaddressed."""
        if (self.read_surely(bytes([Op.JEDEC_ID]), 3) != self.jedec_id or
                self.is_large and not self.read_surely(bytes([Op.READ_SR3]), 1)[0] & ADS):
            raise Failure("the chip has lost its contact or its power")

    def read_sfdp(self) -> bytes:
        """Return it up to the end of its last table. A look-alike may have its ID after that."""
        step = min(self.programmer.read_limit, PAGE)
        data = b"".join(self.read_surely(bytes([Op.READ_SFDP]) + at.to_bytes(3, "big") + b"\0",
                                         step) for at in range(0, PAGE, step))[:PAGE]
        if data[:4] != b"SFDP":
            return b""
        return data[:max(int.from_bytes(header[4:7], "little") + 4 * header[3]
                         for header in headers_of(data))]

    def lists_counters(self) -> bool:
        return any(header[::7] == b"\x03\xff" for header in headers_of(self.sfdp))

    def address(self, at: int) -> bytes:
        return at.to_bytes(4 if self.is_large else 3, "big")

    def read(self, start: int, length: int) -> bytes:
        """Read bytes of one block, once."""
        step, end = self.programmer.read_limit, start + length
        data = b"".join(self.programmer.frame(bytes([Op.FAST_READ]) + self.address(at) + b"\0",
                                              min(step, end - at))
                        for at in range(start, end, step))
        self.check_presence()
        return data

    def begin(self, op: Op, at: int, data: bytes = b"") -> None:
        self.send(Op.WRITE_ENABLE)
        self.send(op, self.address(at) + data)

    def erase(self, op: Op, at: int) -> None:
        self.begin(op, at)
        self.wait()

    def program(self, start: int, data: bytes) -> None:
        """The bytes start a page. Blank ones are left out."""
        # A power of two, so that no piece leaves its page.
        step = min(PAGE, 1 << (self.programmer.write_limit - 5).bit_length() - 1)
        for at in range(0, len(data), step):
            if data[at:at + step].strip(b"\xff"):
                self.begin(Op.PROGRAM, start + at, data[at:at + step])
                self.wait()

    def status(self) -> Status:
        sr1, sr2 = (self.read_surely(bytes([op]), 1)[0] for op in (Op.READ_SR1, Op.READ_SR2))
        return Status(sr1 & ~(BUSY | WEL), sr2 & ~SUS, self.sr3())

    def sr3(self) -> int:
        """The line floats if the part has none, and that counts as all ones."""
        values = [self.register(Op.READ_SR3) for _ in range(5)]
        value = statistics.mode(values)
        if not self.has_reset or values.count(value) < 4:
            return 0xff
        return value & ~ADS if self.is_large else value

    def wait_for_all_dies(self) -> None:
        """Stacked dies finish a status write one after the other, and only one of them is asked."""
        self.wait()
        time.sleep(0.002)

    def store(self, op: Op, *values: int) -> None:
        self.send(Op.WRITE_ENABLE)
        self.send(op, bytes(values))
        self.wait_for_all_dies()
        self.send(Op.WRITE_DISABLE)

    def takes_single_bytes(self) -> bool:
        """Whether SFDP has SR2 written by 31h. Elsewhere a one-byte 01h may clear QE."""
        if len(self.sfdp) < 16 or self.sfdp[11] < 15:
            return False
        at = int.from_bytes(self.sfdp[12:15], "little") + 14 * 4 + 2
        return at < len(self.sfdp) and self.sfdp[at] >> 4 & 7 == 6

    @staticmethod
    def writable_sr2(sr2: int) -> int:
        """No write has a bit that locks an OTP register or the status registers."""
        return sr2 & (CMP | QE)

    def store_sr2(self, sr2: int) -> None:
        self.store(Op.WRITE_SR2, self.writable_sr2(sr2))

    def sr1_operands(self, sr1: int, sr2: int) -> bytes:
        return bytes([sr1] if self.takes_single_bytes() else [sr1, self.writable_sr2(sr2)])

    def store_status(self, wanted: Status) -> None:
        """SR1 comes last, as its SRP0 may lock the others. It is written even if it reads right."""
        now = self.status()
        # Its other bits can turn a pin into a reset, and no test changes them.
        if (now.sr3 ^ wanted.sr3) & WPS and self.has_reset and self.sr3() == now.sr3:
            self.store(Op.WRITE_SR3, now.sr3 ^ WPS)
        if now.sr2 != wanted.sr2 and self.takes_single_bytes():
            self.store_sr2(wanted.sr2)
        self.store(Op.WRITE_SR1, *self.sr1_operands(wanted.sr1, wanted.sr2))

    def has_status(self, wanted: Status) -> bool:
        """A floating SR3 may have changed its level."""
        now = self.status()
        return now[:2] == wanted[:2] and (now.sr3 == wanted.sr3 or now.sr3 ^ wanted.sr3 == 0xff)

    def try_to_unprotect(self) -> bool:
        """Store no range, and that in place of block locks. QE and the other bits stay."""
        now = self.status()
        self.store_status(Status(0, now.sr2 & ~CMP, now.sr3 & ~WPS))
        return not self.status().sr1

    def unprotect(self) -> None:
        if not self.try_to_unprotect():
            raise Failure("the status registers take no write; tie /WP to the supply")
