# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/winbond,w25.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Optional properties of Winbond W25 SPI NOR flashes

maintainers:
  - Spinorw25 maintainers <maintainers@users.noreply.spinorw25.example>

description:
  These go into a node that is compatible with "jedec,spi-nor".

select: false

properties:
  winbond,stock-driver:
    type: boolean
    description:
      Leave this flash to the generic entries, as if there were no W25 driver.

  winbond,ignore-protected-writes:
    type: boolean
    description:
      A write or an erase skips the bytes that are locked, and succeeds. By
      default it fails, and changes nothing.

  winbond,rpmc:
    type: boolean
    description:
      The flash is a W25R256JV, with four replay-protected counters, although
      its SFDP does not list them.

  winbond,fastest-read:
    type: boolean
    description:
      Read in the quickest mode that the flash, the controller and the bus width
      allow, at double transfer rate too. If that has four lines, the quad enable
      bit is stored, so /WP and /HOLD must be wired as data lines.

  winbond,qpi:
    type: boolean
    description:
      Read in QPI mode, on FV and FW parts, JV-M parts from 4 MiB and the
      W25Q16RV-M. The flash stays in it between reads, so the board must reset
      the flash whenever it resets the processor, or have a boot ROM that leaves
      QPI. FV parts from 16 MiB allow 80 MHz.

  winbond,read-parameters:
    type: boolean
    description:
      Give the 1-4-4 read of a W25Q16RV, W25Q40RL, W25Q01JV or W25Q02JV eight
      dummy clocks, which allows 133 MHz. After a reset of the processor alone,
      a boot ROM that expects six reads wrong data.

  winbond,erase-suspend:
    type: boolean
    description:
      Reads may suspend an erase or a slow page program.
      After a reset of the processor alone, the flash may then ignore erases
      until it is told to resume.

  winbond,quad-program:
    type: boolean
    description:
      The controller really sends data on four lines, so programs may use them.
      Some controllers accept that and use one line, which writes wrong data.

  winbond,sleep-power-down:
    type: boolean
    description:
      Enter deep power-down in system sleep. Firmware that reads the flash on
      the way back must wake it first.

  winbond,idle-power-down-ms:
    description:
      Enter deep power-down after this long without access. After a reset of
      the processor alone, the boot ROM must wake the flash.

additionalProperties: true
