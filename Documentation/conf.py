# SPDX-License-Identifier: GPL-2.0
"""Sphinx settings of the manual."""

from pathlib import Path

project = "spi-nor-w25"
release = (Path(__file__).parent.parent / "VERSION").read_text().strip()
highlight_language = "none"
html_show_copyright = False
