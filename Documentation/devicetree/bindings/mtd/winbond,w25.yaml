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
  winbond,rpmc:
    type: boolean
    description:
      The flash is a W25R256JV, with four replay-protected counters, although
      its SFDP does not list them.

additionalProperties: true
