# SPDX-License-Identifier: GPL-2.0
"""Which way a chip goes where the emulator has a switch, and how long its work takes.

Each question finds the chip unprotected and may change its first two blocks and BP0. Its answer
is None if this chip cannot tell.
"""

import statistics
import time
from collections.abc import Callable

from flash import BLOCK, BP, BP0, BUSY, CMP, PAGE, RESERVED, SMALL, SUS, WEL, Flash, Op

Answers = dict[str, int | None]

NOT_ASKED = {
    "reset_ends_lock_down": "a lock-down may last until the power goes",
    "volatile_lb": "it may lock an OTP register for good",
    "wp_with_qe": "a programmer cannot drive /WP",
    "late_power_up": "a programmer cannot cut the power",
    "tear_in_order": "a programmer cannot cut the power",
    "miso_low": "it depends on the board",
    "low_vcc": "it needs four lines",
}


def sr1(flash: Flash) -> int:
    return flash.register(Op.READ_SR1)


def send_sr1(flash: Flash, value: int, *before: Op) -> None:
    """Send 01h after those commands."""
    operands = flash.sr1_operands(value, flash.status().sr2)
    for op in before:
        flash.send(op)
    flash.send(Op.WRITE_SR1, operands)


def bp0_is_stored(flash: Flash) -> bool:
    flash.wait_for_all_dies()
    flash.reset()
    return bool(sr1(flash) & BP0)


def is_volatile_after(flash: Flash, *ops: Op) -> int | None:
    if not flash.has_reset:
        return None
    send_sr1(flash, BP0, *ops)
    flash.wait()
    return not bp0_is_stored(flash) if sr1(flash) & BP0 else None


def enables(flash: Flash) -> Answers:
    sticky = is_volatile_after(flash, Op.VOLATILE_ENABLE, Op.WRITE_DISABLE, Op.WRITE_ENABLE)
    flash.unprotect()
    return {"sticky_volatile_enable": sticky,
            "volatile_after_wel": is_volatile_after(flash, Op.WRITE_ENABLE, Op.VOLATILE_ENABLE)}


def reserved_bits(flash: Flash) -> Answers:
    """On the parts that take single bytes, that bit locks the SFDP."""
    ones = bool(flash.status().sr2 & RESERVED)
    return {"reserved_ones": None if flash.takes_single_bytes() else ones}


def refusal(flash: Flash) -> Answers:
    send_sr1(flash, BP, Op.WRITE_ENABLE)
    flash.wait_for_all_dies()
    # The top is protected, whether those bits stand for all of the chip or not.
    flash.erase(Op.ERASE_4K, flash.size - BLOCK)
    return {"refusal_clears_wel": not sr1(flash) & WEL}


def other_registers(flash: Flash) -> Answers:
    """Whether storing SR2 stores a live BP0 too. Only parts that have 31h can tell."""
    sr2 = flash.status().sr2
    send_sr1(flash, BP0, Op.VOLATILE_ENABLE)
    stores = None
    if flash.has_reset and sr1(flash) & BP0:
        flash.store_sr2(sr2 | CMP)
        if flash.status().sr2 & CMP:
            stores = bp0_is_stored(flash)
    return {"stores_all_registers": stores}


def bits_while_busy(flash: Flash) -> Answers:
    """A slow link may miss the write, so it gets some tries."""
    for value in (BP0, 0) * 4:
        send_sr1(flash, value, Op.WRITE_ENABLE)
        seen = sr1(flash)
        flash.wait_for_all_dies()
        if seen & BUSY:
            return {"early_status_bits": seen & BP0 == value}
    return {"early_status_bits": None}


def pair_of_bytes(flash: Flash) -> Answers:
    """What a part that wants single bytes makes of two."""
    if not flash.takes_single_bytes():
        return {"drops_whole_pair": None}
    flash.store(Op.WRITE_SR1, BP0, flash.writable_sr2(flash.status().sr2 | CMP))
    return {"drops_whole_pair": None if flash.status().sr2 & CMP else not sr1(flash) & BP0}


def suspend(flash: Flash) -> Answers:
    answers: Answers = dict.fromkeys(("suspend_keeps_wel", "no_program_in_suspend",
                                      "resume_sets_wel"))
    flash.erase(Op.ERASE_4K, BLOCK)
    flash.begin(Op.ERASE_64K, 0)
    flash.send(Op.SUSPEND)
    time.sleep(0.001)
    flash.wait()
    if not flash.register(Op.READ_SR2) & SUS:
        return answers

    answers["suspend_keeps_wel"] = bool(sr1(flash) & WEL)
    flash.program(BLOCK, b"\0")
    flash.send(Op.WRITE_DISABLE)
    flash.send(Op.RESUME)
    time.sleep(0.001)
    seen = sr1(flash)
    flash.wait()
    if seen & BUSY:
        answers["resume_sets_wel"] = bool(seen & WEL)
    answers["no_program_in_suspend"] = flash.read(BLOCK, 1) != b"\0"
    return answers


def extended_address(flash: Flash) -> Answers:
    answers: Answers = dict.fromkeys(("exit_4b_sets_ear", "ear_4b"))

    def takes(ear: int) -> bool:
        flash.store(Op.WRITE_EAR, ear)
        return flash.register(Op.READ_EAR) == ear

    if flash.is_large and takes(1) and takes(0):
        flash.send(Op.EXIT_4B)
        answers["exit_4b_sets_ear"] = flash.register(Op.READ_EAR) == 1
        takes(0)
        flash.programmer.frame(bytes([Op.READ_4B]) + SMALL.to_bytes(4, "big"), 1)
        answers["ear_4b"] = flash.register(Op.READ_EAR) == 1
    return answers


def missing_counter(flash: Flash) -> Answers:
    """An unsigned request, which changes nothing."""
    frame = bytes([Op.RPMC_SEND, 3, 0xff, 0]) + bytes(44)
    if len(frame) > flash.programmer.write_limit:
        return {"rpmc_bad_counter": None}
    flash.programmer.frame(frame)
    time.sleep(0.01)
    status = flash.programmer.frame(bytes([Op.RPMC_READ, 0]), 1)[0]
    return {"rpmc_bad_counter": status if status in (2, 4, 6) else None}


def ask(flash: Flash, about_counters: bool) -> Answers:
    questions = [reserved_bits, refusal, enables, other_registers, bits_while_busy, pair_of_bytes,
                 suspend, extended_address]
    answers: Answers = {}
    for question in questions + [missing_counter] * about_counters:
        answers |= question(flash)
        flash.send(Op.WRITE_DISABLE)
        flash.reset()
        flash.unprotect()
    return answers


def median_ms(flash: Flash, prepare: Callable[[], object], start: Callable[[], object]) -> float:
    """From the programmer's answer to the command until that to a status read without BUSY."""
    times = []
    for _ in range(5):
        prepare()
        start()
        began = time.monotonic()
        flash.wait()
        times.append(1000 * (time.monotonic() - began))
    return statistics.median(times)


def measure(flash: Flash) -> dict[str, float]:
    """The first is that of the link, which each of the others has in it."""
    zeroes = bytes(min(PAGE, flash.programmer.write_limit - 5))

    def erase_ms(op: Op) -> float:
        return median_ms(flash, lambda: flash.program(0, bytes(PAGE)), lambda: flash.begin(op, 0))

    return {
        "one status read": median_ms(flash, flash.wait, flash.wait),
        "status write": median_ms(flash, lambda: time.sleep(0.002),
                                  lambda: send_sr1(flash, 0, Op.WRITE_ENABLE)),
        f"program of {len(zeroes)} bytes": median_ms(flash, lambda: flash.erase(Op.ERASE_4K, 0),
                                                     lambda: flash.begin(Op.PROGRAM, 0, zeroes)),
        "erase of 4 KiB": erase_ms(Op.ERASE_4K),
        "erase of 32 KiB": erase_ms(Op.ERASE_32K),
        "erase of 64 KiB": erase_ms(Op.ERASE_64K),
    }
