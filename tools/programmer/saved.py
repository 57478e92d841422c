# SPDX-License-Identifier: GPL-2.0
"""What a chip held before its test. The files exist from before its first write until the end."""

import json
import os
import pathlib
import tempfile

from flash import BLOCK, Flash, Op, Status
from progress import steps
from serprog import Failure


def write_for_good(path: pathlib.Path, data: bytes) -> None:
    new = path.with_suffix(".new")
    with open(new, "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    new.replace(path)
    for folder in path.parent, path.parent.parent:
        fd = os.open(folder, os.O_RDONLY)
        os.fsync(fd)
        os.close(fd)


def read_all(flash: Flash, work: str) -> bytes:
    return b"".join(flash.read(at, BLOCK) for at in steps(work, range(0, flash.size, BLOCK)))


def is_on(flash: Flash, cells: bytes, status: Status) -> bool:
    return flash.has_status(status) and read_all(flash, "comparing") == cells


class Saved:
    """The copy of one chip, outside build/ so that "make clean" cannot take it."""

    def __init__(self, flash: Flash) -> None:
        home = os.environ.get("XDG_STATE_HOME") or pathlib.Path.home() / ".local/state"
        self.chip = flash.jedec_id + flash.unique_id
        self.folder = pathlib.Path(home) / "spi-nor-w25" / self.chip.hex()
        self.cells = self.folder / "cells.bin"
        # It is written last and removed first, so with it the cells are whole.
        self.status = self.folder / "status.json"

    def exists(self) -> bool:
        return self.status.exists()

    def check_chip(self, flash: Flash) -> None:
        if flash.jedec_id + flash.unique_id != self.chip:
            raise Failure("another chip is on the programmer now")

    def save(self, flash: Flash, status: Status) -> None:
        """A loose contact spoils two reads in a row alike, so the second is a pass of its own."""
        self.check_chip(flash)
        cells = read_all(flash, "saving the chip")
        if not is_on(flash, cells, status):
            raise Failure("two reads of the chip differ; check the wiring, or lower spispeed")
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_for_good(self.cells, cells)
        write_for_good(self.status, json.dumps(status._asdict()).encode())

    def set_aside(self, flash: Flash) -> pathlib.Path:
        """Keep what the chip holds now, which may be newer than the copy."""
        fd, name = tempfile.mkstemp(".bin", f"{self.folder.name}-", self.folder.parent)
        with open(fd, "wb") as file:
            file.write(read_all(flash, "saving what it holds now"))
            file.flush()
            os.fsync(fd)
        return pathlib.Path(name)

    def load(self, flash: Flash) -> tuple[bytes, Status]:
        self.check_chip(flash)
        try:
            cells, status = self.cells.read_bytes(), Status(**json.loads(self.status.read_bytes()))
        except (ValueError, TypeError):
            raise Failure(f"{self.status} is damaged") from None
        if len(cells) != flash.size:
            raise Failure(f"{self.cells} is not of the chip's size")
        return cells, status

    def remove(self) -> None:
        self.status.unlink()
        self.cells.unlink()
        self.folder.rmdir()

    def put_back(self, flash: Flash) -> None:
        """A block that fails keeps neither the others nor the status from being put back."""
        cells, status = self.load(flash)
        if not flash.try_to_unprotect() and is_on(flash, cells, status):
            self.remove()
            return

        flash.unprotect()
        wrong = []
        for at in steps("putting it back", range(0, flash.size, BLOCK)):
            wanted = cells[at:at + BLOCK]
            # An erase that was cut short can read right and not last, so none is left out.
            for _ in range(2):
                flash.erase(Op.ERASE_64K, at)
                flash.program(at, wanted)
                if flash.read(at, BLOCK) == wanted:
                    break
            else:
                wrong.append(at)

        flash.store_status(status)
        flash.reset()
        if wrong:
            raise Failure(f"{len(wrong)} blocks do not take their old contents, "
                          f"the first at {wrong[0]:#x}")
        # A command with a wrong address bit may have hit a block that was done.
        if not is_on(flash, cells, status):
            raise Failure("the chip differs from its copy")

        flash.reset_to_boot_state()
        self.remove()
