# SPDX-License-Identifier: GPL-2.0
"""The result of a chip's test, without its unique ID or its contents."""

import dataclasses
import pathlib
import re

from flash import SMALL, Flash, Status
from questions import NOT_ASKED, Answers

SFDP_FILE = "sfdp.hex"
EMULATED_PARTS = pathlib.Path(__file__).parent / "../../drivers/spi/w25sim/chip/parts.c"


@dataclasses.dataclass
class Report:
    flash: Flash
    status: Status
    answers: Answers = dataclasses.field(default_factory=dict)
    times_ms: dict[str, float] = dataclasses.field(default_factory=dict)
    cases: list[str] = dataclasses.field(default_factory=list)  # the guest's lines
    problems: list[str] = dataclasses.field(default_factory=list)

    def found(self, name: str) -> str:
        """What the driver has said of the chip."""
        prefix = f"# {name}: "
        return next((line[len(prefix):] for line in self.cases if line.startswith(prefix)), "")

    def has_passed(self) -> bool:
        return not self.problems and not any(line.startswith("not ok") for line in self.cases)

    def emulated_part(self) -> list[str]:
        """One that the driver has named, or else a sibling of another size."""
        emulated = re.findall(r'\.name = "(w25\w+)"', EMULATED_PARTS.read_text())
        for name in re.findall(r"w25\w+", self.found("part").lower()):
            if name in emulated:
                return [f"--chip {name}"]
        generation = self.found("generation")
        siblings = [name for name in emulated if generation and name.endswith(generation) and
                    bool(re.match(r"w25.(25.|512|0[12])", name)) == (self.flash.size > SMALL)]
        default = "w25q256jv" if self.flash.size > SMALL else "w25q64fv"
        return [f"--chip {(siblings or [default])[0]}", f"--sim size={self.flash.size >> 20 or 1}"]

    def settings(self) -> list[str]:
        values = [f"id={self.flash.jedec_id.hex()}",
                  f"sfdp={SFDP_FILE if self.flash.sfdp else 'none'}",
                  *(f"sr{n + 1}={value:#04x}" for n, value in enumerate(self.status)
                    if n and value != 0xff),
                  *(f"{name}={value:d}" for name, value in self.answers.items()
                    if value is not None)]
        return self.emulated_part() + [f"--sim {value}" for value in values]

    def sfdp_lines(self) -> list[str]:
        sfdp = self.flash.sfdp
        return [sfdp[at:at + 16].hex(" ") for at in range(0, len(sfdp), 16)]

    def text(self) -> str:
        hz = self.flash.programmer.hz
        switches = {name: "this chip cannot tell" if value is None else f"{value:d}"
                    for name, value in self.answers.items()}
        switches |= {name: f"not asked: {why}" for name, why in NOT_ASKED.items()}
        sections = {
            "chip": [f"JEDEC ID {self.flash.jedec_id.hex()}, {self.flash.size >> 10} KiB",
                     "SR1 to SR3: " + bytes(self.status).hex(" "),
                     f"clock: {hz / 1e6:g} MHz" if hz else "clock: the programmer's own"],
            "cases": self.cases,
            "switches": [f"{name:24}{value}" for name, value in switches.items()],
            "times in ms": [f"{name:24}{ms:.2f}" for name, ms in self.times_ms.items()],
            "sfdp": self.sfdp_lines() or ["none"],
            "the same chip in scripts/vm": [" ".join(self.settings())],
            "problems": self.problems,
        }
        lines = [line for title, body in sections.items() if body
                 for line in (f"{title}:", *(f"  {each}" for each in body))]
        return "\n".join([*lines, f"result: {'pass' if self.has_passed() else 'FAIL'}", ""])

    def save(self, folder: pathlib.Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "report.txt").write_text(self.text())
        (folder / SFDP_FILE).write_text("".join(f"{line}\n" for line in self.sfdp_lines()))
