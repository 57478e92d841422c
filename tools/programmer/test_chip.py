# SPDX-License-Identifier: GPL-2.0
"""Test the driver on the chip of a serprog programmer, and put the chip back as it was."""

import argparse
import os
import pathlib
import re
import signal
import subprocess
import sys

import questions
from bridge import STOP_SIGNALS, WITH_PARENT
from flash import SRP1, Flash
from progress import say
from report import Report
from saved import Saved
from serprog import Address, Failure, Programmer, parse_address

TOP = pathlib.Path(__file__).resolve().parents[2]
# For each MiB, enough for the slowest chip behind a serial line of 115200 baud.
GUEST_S_PER_MIB = 900


class Stopped(Exception):
    """A signal has come. It is no Failure, so that nothing passes over it."""


def stop(number: int, frame: object) -> None:
    """Only the first signal counts, so that the chip gets put back."""
    ignore_signals()
    raise Stopped(f"stopped by {signal.Signals(number).name}")


def ignore_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def heed_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, stop)


def confirm(question: str, is_given: bool) -> None:
    say(f"{question} [y/N] ", end="")
    if is_given:
        say("yes")
    elif sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise Failure("nothing was written")


def run_cases(options: argparse.Namespace, report: Report) -> None:
    files = [TOP / "build/debian/test-tools/bin", TOP / "tests/ktap.sh", TOP / "tests/guest/lib.sh",
             TOP / "tests/chip/cases.sh"]
    command = [*WITH_PARENT, str(TOP / "scripts/vm"), "--programmer", options.programmer,
               *(word for file in files for word in ("--add", str(file))),
               "--", f"COUNTERS={options.counters:d} sh /host/cases.sh"]
    timeout = {"W25_VM_TIMEOUT": str(GUEST_S_PER_MIB * ((report.flash.size >> 20) + 2))}
    # It gets one signal, from here, and so has let go of the programmer when it ends.
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
                          errors="replace", env=os.environ | timeout,
                          start_new_session=True) as guest:
        try:
            for line in guest.stdout or ():
                say(line, end="")
                if re.match("(not )?ok |# ", line):
                    report.cases.append(line.rstrip())
            status = guest.wait()
        finally:
            guest.terminate()
    if status:
        raise Failure("the guest has not run all its cases")


def recover(options: argparse.Namespace, address: Address, saved: Saved) -> None:
    confirm("This chip was not put back after its last test. To keep it as it is now, remove "
            f"{saved.folder}. Overwrite it with the copy there?", options.yes)
    with Programmer(address) as programmer:
        flash = Flash(programmer)
        saved.check_chip(flash)
        say(f"what it held until now is in {saved.set_aside(flash)}")
        ignore_signals()
        saved.put_back(flash)
    say("it is as it was before that test")
    heed_signals()


def prepare(options: argparse.Namespace, address: Address) -> tuple[Saved, Report]:
    """Return with the chip saved, and as it was before any run."""
    with Programmer(address) as programmer:
        flash = Flash(programmer)
        saved = Saved(flash)
        flash.leave()
    if saved.exists():
        recover(options, address, saved)

    if subprocess.call([TOP / "scripts/build", "debian", "driver", "programmer", "tools",
                        "test-tools"], stdin=subprocess.DEVNULL):
        raise Failure("the guest could not be built")
    counters = " One counter gets the temporary key, and rises for good." * options.counters
    confirm(f"The chip {flash.jedec_id.hex()} of {flash.size >> 10} KiB will be saved, overwritten "
            f"and put back.{counters} Go on?", options.yes)

    with Programmer(address) as programmer:
        flash = Flash(programmer)
        try:
            report = Report(flash, flash.status())
            if report.status.sr2 & SRP1:
                raise Failure("the status registers are locked down; switch the chip off and on")
            saved.save(flash, report.status)
        finally:
            flash.leave()
    return saved, report


def examine(options: argparse.Namespace, address: Address, saved: Saved, report: Report) -> None:
    with Programmer(address) as programmer:
        flash = Flash(programmer)
        saved.check_chip(flash)
        flash.unprotect()
        say("asking its questions, and measuring its times")
        report.answers = questions.ask(flash, options.counters and flash.lists_counters())
        report.times_ms = questions.measure(flash)
        flash.reset_to_boot_state()
    say("running the driver's cases")
    run_cases(options, report)


def put_back(address: Address, saved: Saved, report: Report) -> None:
    ignore_signals()
    try:
        with Programmer(address) as programmer:
            saved.put_back(Flash(programmer))
    except Failure as failure:
        report.problems.append(f"the chip is NOT as it was: {failure}")
        say(f"test-chip: {report.problems[-1]}. Run this again; its copy is in {saved.folder}")


def test(options: argparse.Namespace) -> Report:
    address = parse_address(options.programmer)
    saved, report = prepare(options, address)
    try:
        examine(options, address, saved, report)
        ignore_signals()
    except (Failure, Stopped, OSError) as failure:
        say(f"test-chip: {failure}")
        report.problems.append(str(failure))
    finally:
        put_back(address, saved, report)
    return report


def main() -> int:
    parser = argparse.ArgumentParser(prog="test-chip", description=__doc__)
    parser.add_argument("programmer", help="serprog:dev=TTY or serprog:ip=HOST:PORT")
    parser.add_argument("--yes", action="store_true", help="do not ask before writing")
    parser.add_argument("--counters", action="store_true", help="try RPMC with the temporary key")
    parser.add_argument("--output", type=pathlib.Path, default=TOP / "build/test-chip",
                        help="the folder for the report")
    options = parser.parse_args()
    heed_signals()
    try:
        report = test(options)
        report.save(options.output)
    except (Failure, Stopped, OSError) as failure:
        say(f"test-chip: {failure}")
        return 1
    print(report.text(), end="")
    say(f"the report is in {options.output}")
    return 0 if report.has_passed() else 1


if __name__ == "__main__":
    sys.exit(main())
