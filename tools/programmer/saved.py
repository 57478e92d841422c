# SPDX-License-Identifier: GPL-2.0
"""What a chip held before its test. The files exist from before its first write until the end."""

import json
import os
import pathlib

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

    def save(self, flash: Flash) -> None:
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        blocks = steps("saving the chip", range(0, flash.size, BLOCK))
        write_for_good(self.cells, b"".join(flash.read(at, BLOCK) for at in blocks))
        write_for_good(self.status, json.dumps(flash.status()._asdict()).encode())

    def load(self, flash: Flash) -> tuple[bytes, Status]:
        if flash.jedec_id + flash.unique_id != self.chip:
            raise Failure("another chip is on the programmer now")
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

    @staticmethod
    def is_on(flash: Flash, cells: bytes, status: Status) -> bool:
        return flash.has_status(status) and all(flash.read(at, BLOCK) == cells[at:at + BLOCK]
                                                for at in range(0, flash.size, BLOCK))

    def put_back(self, flash: Flash) -> None:
        """A block that fails keeps neither the others nor the status from being put back."""
        cells, status = self.load(flash)
        if not flash.try_to_unprotect() and self.is_on(flash, cells, status):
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
        if not flash.has_status(status):
            raise Failure("the status registers do not take their old values")

        flash.reset_to_boot_state()
        self.remove()
