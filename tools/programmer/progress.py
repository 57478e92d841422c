# SPDX-License-Identifier: GPL-2.0
"""What is going on, on standard error."""

import contextlib
import sys
from collections.abc import Iterator


def say(text: str, end: str = "\n") -> None:
    """A terminal that has gone must not keep the chip from being put back."""
    with contextlib.suppress(OSError):
        print(text, end=end, file=sys.stderr, flush=True)


def steps(work: str, places: range) -> Iterator[int]:
    """Name the work, and on a terminal count it up."""
    counts = sys.stderr.isatty()
    if not counts:
        say(work)
    for done, place in enumerate(places):
        if counts:
            say(f"{work}: {100 * done // len(places)} %", end="\r")
        yield place
    if counts:
        say(f"{work}: 100 %")
