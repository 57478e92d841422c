// SPDX-License-Identifier: GPL-2.0
/* An emulated Winbond W25 flash: the parameters, and the devices made from them. */

#define pr_fmt(fmt) "w25sim: " fmt

#include <linux/debugfs.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/mtd/w25-compat.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "board.h"

#define SIM_MAX_PROPERTIES	8
#define SIM_SETTINGS_MAX	2048
#define SIM_STATE_MAX		640

static struct sim_board sim_board = {
	.lock = __MUTEX_INITIALIZER(sim_board.lock),
	.bus = {
		.width = 4,
		.hz = 50000000,
		.min_addr_bytes = 3,
		.max_addr_bytes = 4,
		.mem_ops = true,
		.op_freq = true,
	},
};

static char *sim_modalias = "spi-nor", *sim_controller = "w25sim";
static char *sim_props, *sim_opcodes, *sim_reject, *sim_flaws;
static bool sim_suspend_cuts_power, sim_bare_parent;
static unsigned int sim_shutdown_ms;

/* The chip parses its own parameters, which are only collected here. */
static char sim_chip_settings[SIM_SETTINGS_MAX];

static int sim_collect_setting(const char *value, const struct kernel_param *param)
{
	size_t used = strlen(sim_chip_settings), room = sizeof(sim_chip_settings) - used;
	/* A built-in module's parameters have "w25sim." in front. */
	const char *dot = strchr(param->name, '.');
	const char *key = dot ? dot + 1 : param->name;
	size_t len;

	if (value)
		len = snprintf(sim_chip_settings + used, room, " %s=%s", key, value);
	else
		len = snprintf(sim_chip_settings + used, room, " %s", key);
	if (len >= room) {
		sim_chip_settings[used] = '\0';
		return -ENOSPC;
	}

	return param_set_charp(value ? value : "Y", param);
}

static const struct kernel_param_ops sim_chip_param_ops = {
	.flags = KERNEL_PARAM_OPS_FL_NOARG,
	.set = sim_collect_setting,
	.get = param_get_charp,
	.free = param_free_charp,
};

/* sysfs shows the value as it was given, or else @unset. */
#define SIM_CHIP_PARAM(key, unset) \
	module_param_cb(key, &sim_chip_param_ops, &(const char *){ unset }, 0444)

SIM_CHIP_PARAM(chip, "w25q64fv");
MODULE_PARM_DESC(chip, "The part, such as w25q64fv");
SIM_CHIP_PARAM(size, NULL);
MODULE_PARM_DESC(size, "Another size, in MiB");
SIM_CHIP_PARAM(sr1, "-1");
MODULE_PARM_DESC(sr1, "Stored SR1 at power-up");
SIM_CHIP_PARAM(sr2, "-1");
MODULE_PARM_DESC(sr2, "Stored SR2 at power-up");
SIM_CHIP_PARAM(sr3, "-1");
MODULE_PARM_DESC(sr3, "Stored SR3 at power-up");
SIM_CHIP_PARAM(id, NULL);
MODULE_PARM_DESC(id, "Another JEDEC ID, as six hex digits");
SIM_CHIP_PARAM(sfdp, NULL);
MODULE_PARM_DESC(sfdp, "none, or the table as hex digits");
SIM_CHIP_PARAM(wp, "high");
MODULE_PARM_DESC(wp, "The /WP pin, high or low");
SIM_CHIP_PARAM(hold, "high");
MODULE_PARM_DESC(hold, "Pin 7, which is /HOLD or /RESET while QE is 0: high or low");
SIM_CHIP_PARAM(timing, "typ");
MODULE_PARM_DESC(timing, "typ, max, uneven or instant");
SIM_CHIP_PARAM(die_skew_us, "200");
MODULE_PARM_DESC(die_skew_us, "How far apart stacked dies finish");
SIM_CHIP_PARAM(left_in, NULL);
MODULE_PARM_DESC(left_in, "States that earlier firmware left, joined by +");
SIM_CHIP_PARAM(deaf, NULL);
MODULE_PARM_DESC(deaf, "Opcodes that the chip never hears, joined by +");
SIM_CHIP_PARAM(look_alike, NULL);
MODULE_PARM_DESC(look_alike, "How the chip differs from the part, joined by +");
SIM_CHIP_PARAM(rpmc_bad_counter, NULL);
MODULE_PARM_DESC(rpmc_bad_counter, "The status for a counter that it lacks: 2, 4 or 6");
SIM_CHIP_PARAM(ear_4b, "Y");
MODULE_PARM_DESC(ear_4b, "4-byte opcodes replace the EAR in 3-byte mode too");
SIM_CHIP_PARAM(exit_4b_sets_ear, "N");
MODULE_PARM_DESC(exit_4b_sets_ear, "Leaving 4-byte mode sets the EAR to 1");
SIM_CHIP_PARAM(reserved_ones, "N");
MODULE_PARM_DESC(reserved_ones, "Reserved bits read as 1");
SIM_CHIP_PARAM(refusal_clears_wel, "N");
MODULE_PARM_DESC(refusal_clears_wel, "A refused write clears WEL");
SIM_CHIP_PARAM(reset_ends_lock_down, "N");
MODULE_PARM_DESC(reset_ends_lock_down, "A reset drops a volatile SRP1 or SRL");
SIM_CHIP_PARAM(stores_all_registers, "N");
MODULE_PARM_DESC(stores_all_registers, "A stored status write stores all three registers");
SIM_CHIP_PARAM(wp_with_qe, "N");
MODULE_PARM_DESC(wp_with_qe, "/WP is obeyed while QE is 1");
SIM_CHIP_PARAM(sticky_volatile_enable, "N");
MODULE_PARM_DESC(sticky_volatile_enable, "50h stays armed until a status write is taken");
SIM_CHIP_PARAM(no_program_in_suspend, "N");
MODULE_PARM_DESC(no_program_in_suspend, "A program during an erase suspend is ignored");
SIM_CHIP_PARAM(miso_low, "N");
MODULE_PARM_DESC(miso_low, "An undriven IO1 reads 0 in continuous read");
SIM_CHIP_PARAM(late_power_up, "N");
MODULE_PARM_DESC(late_power_up, "tPUW starts at the first frame after power-up");
SIM_CHIP_PARAM(low_vcc, "N");
MODULE_PARM_DESC(low_vcc, "QPI reads have the clock limits below 3.0 V");
SIM_CHIP_PARAM(tear_in_order, "N");
MODULE_PARM_DESC(tear_in_order, "A program that is cut short has done its first bytes only");
SIM_CHIP_PARAM(suspend_keeps_wel, "N");
MODULE_PARM_DESC(suspend_keeps_wel, "WEL stays set while work is suspended");
SIM_CHIP_PARAM(resume_sets_wel, "N");
MODULE_PARM_DESC(resume_sets_wel, "WEL is 1 again after a resume");
SIM_CHIP_PARAM(early_status_bits, "N");
MODULE_PARM_DESC(early_status_bits, "The bits of a stored status write show while it is busy");
SIM_CHIP_PARAM(volatile_after_wel, "N");
MODULE_PARM_DESC(volatile_after_wel, "A status write after 06h and 50h is volatile");
SIM_CHIP_PARAM(volatile_lb, "N");
MODULE_PARM_DESC(volatile_lb, "An LB bit of a volatile write clears at a reset");
SIM_CHIP_PARAM(drops_whole_pair, "N");
MODULE_PARM_DESC(drops_whole_pair, "A part that takes one byte after 01h ignores two wholly");

module_param_named(suspend_cuts_power, sim_suspend_cuts_power, bool, 0444);
MODULE_PARM_DESC(suspend_cuts_power, "The chip loses power while the system sleeps");
module_param_named(shutdown_ms, sim_shutdown_ms, uint, 0444);
MODULE_PARM_DESC(shutdown_ms, "How long the shutdown goes on after that of the flash");
module_param_named(modalias, sim_modalias, charp, 0444);
MODULE_PARM_DESC(modalias, "What the board calls the chip");
module_param_named(props, sim_props, charp, 0444);
MODULE_PARM_DESC(props, "Device properties, NAME or NAME=NUMBER, joined by +");
module_param_named(controller, sim_controller, charp, 0444);
MODULE_PARM_DESC(controller, "The name of the controller's driver");
module_param_named(bare_parent, sim_bare_parent, bool, 0444);
MODULE_PARM_DESC(bare_parent, "The controller's parent device has no driver");
module_param_named(width, sim_board.bus.width, uint, 0444);
MODULE_PARM_DESC(width, "Bus lines, 1, 2 or 4");
module_param_named(hz, sim_board.bus.hz, uint, 0444);
MODULE_PARM_DESC(hz, "The clock");
module_param_named(dtr, sim_board.bus.dtr, bool, 0444);
MODULE_PARM_DESC(dtr, "The controller does DTR");
module_param_named(min_addr_bytes, sim_board.bus.min_addr_bytes, uint, 0444);
MODULE_PARM_DESC(min_addr_bytes, "Address bytes that the controller must send, 3 or 4");
module_param_named(max_addr_bytes, sim_board.bus.max_addr_bytes, uint, 0444);
MODULE_PARM_DESC(max_addr_bytes, "Address bytes that the controller can send, 3 or 4");
module_param_named(fifo, sim_board.bus.fifo, uint, 0444);
MODULE_PARM_DESC(fifo, "The longest data phase; 0 for any");
module_param_named(single_bytes, sim_board.bus.single_bytes, bool, 0444);
MODULE_PARM_DESC(single_bytes, "Short or unaligned data moves a byte at a time");
module_param_named(opcodes, sim_opcodes, charp, 0444);
MODULE_PARM_DESC(opcodes, "The only opcodes that the controller sends, joined by +");
module_param_named(reject, sim_reject, charp, 0444);
MODULE_PARM_DESC(reject, "Opcodes that the controller does not send, joined by +");
module_param_named(mem_ops, sim_board.bus.mem_ops, bool, 0444);
MODULE_PARM_DESC(mem_ops, "The controller has spi-mem operations");
module_param_named(op_freq, sim_board.bus.op_freq, bool, 0444);
MODULE_PARM_DESC(op_freq, "The controller has a clock per operation");
module_param_named(dirmap, sim_board.bus.dirmap, bool, 0444);
MODULE_PARM_DESC(dirmap, "The controller has direct mappings");
module_param_named(float_mode_byte, sim_board.bus.float_mode_byte, bool, 0444);
MODULE_PARM_DESC(float_mode_byte, "In dummy clocks IO1 is high and IO0 is low");
module_param_named(flaws, sim_flaws, charp, 0444);
MODULE_PARM_DESC(flaws, "What the controller accepts and then gets wrong, joined by +");

static struct property_entry sim_properties[SIM_MAX_PROPERTIES + 1];
static const struct software_node sim_node = { .properties = sim_properties };
static struct platform_device *sim_device;

static int sim_bad(const char *name, const char *wanted)
{
	pr_err("%s must be %s\n", name, wanted);

	return -EINVAL;
}

static bool sim_parse_opcodes(const char *text, bool allow)
{
	u8 opcode;

	for (; text; text = text[2] ? text + 3 : NULL) {
		if (hex2bin(&opcode, text, 1) || (text[2] && text[2] != '+'))
			return false;
		__assign_bit(opcode, sim_board.bus.opcodes, allow);
	}

	return true;
}

/* The names stay in the parameter's own string. */
static bool sim_parse_properties(char *text)
{
	unsigned int n;
	u32 number;

	for (n = 0; text; n++) {
		char *value = strsep(&text, "+"), *name = strsep(&value, "=");

		if (n == SIM_MAX_PROPERTIES || !*name || (value && kstrtou32(value, 0, &number)))
			return false;
		sim_properties[n] = value ? PROPERTY_ENTRY_U32(name, number) :
					    PROPERTY_ENTRY_BOOL(name);
	}

	return true;
}

static int sim_configure_bus(struct sim_bus *bus)
{
	if (bus->width != 1 && bus->width != 2 && bus->width != 4)
		return sim_bad("width", "1, 2 or 4");
	if (bus->hz < 1000)
		return sim_bad("hz", "at least 1000");
	if (bus->max_addr_bytes != 3 && bus->max_addr_bytes != 4)
		return sim_bad("max_addr_bytes", "3 or 4");
	if (bus->min_addr_bytes < 3 || bus->min_addr_bytes > bus->max_addr_bytes)
		return sim_bad("min_addr_bytes", "3 to max_addr_bytes");

	if (!sim_opcodes)
		bitmap_fill(bus->opcodes, 256);
	if (!sim_parse_opcodes(sim_opcodes, true) || !sim_parse_opcodes(sim_reject, false))
		return sim_bad("an opcode list", "like 05+9f");
	if (!sim_parse_properties(sim_props))
		return sim_bad("props", "up to eight of NAME or NAME=NUMBER, joined by +");
	if (sim_props)
		sim_board.node = &sim_node;
	if (sim_flaws && !bus->mem_ops)
		return sim_bad("mem_ops", "1 for a controller with flaws");

	return sim_flaws ? sim_parse_flaws(bus, sim_flaws) : 0;
}

static int sim_probe(struct platform_device *pdev)
{
	struct spi_board_info info = { .max_speed_hz = sim_board.bus.hz };
	struct spi_controller *ctlr = sim_controller_register(&pdev->dev, &sim_board);

	if (IS_ERR(ctlr))
		return PTR_ERR(ctlr);

	if (sim_board.bus.width == 4)
		info.mode = SPI_TX_QUAD | SPI_RX_QUAD;
	else if (sim_board.bus.width == 2)
		info.mode = SPI_TX_DUAL | SPI_RX_DUAL;
	strscpy(info.modalias, sim_modalias, sizeof(info.modalias));

	return spi_new_device(ctlr, &info) ? 0 : -ENODEV;
}

/* What the next boot ROM will find. */
static void sim_shutdown(struct platform_device *pdev)
{
	char state[SIM_STATE_MAX];
	struct sim_chip *chip;

	if (sim_shutdown_ms)
		msleep(sim_shutdown_ms);

	chip = sim_lock(&sim_board);
	sim_print(chip, SIM_REPORT_STATE, state, sizeof(state));
	strreplace(state, '\n', ' ');
	pr_warn("at shutdown: %sviolations=%d\n", state,
		sim_print(chip, SIM_REPORT_VIOLATIONS, NULL, 0) > 0);
	sim_unlock(&sim_board);
}

/* The flash's driver is suspended before the controller, and resumed after it. */
static int sim_system_suspend(struct device *dev)
{
	struct sim_chip *chip = sim_lock(&sim_board);

	if (sim_suspend_cuts_power)
		sim_power_off(chip);
	sim_unlock(&sim_board);

	return 0;
}

static int sim_system_resume(struct device *dev)
{
	struct sim_chip *chip = sim_lock(&sim_board);

	if (sim_suspend_cuts_power)
		sim_power_on(chip);
	sim_unlock(&sim_board);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_system_suspend, sim_system_resume);

static struct platform_driver sim_driver = {
	.driver.pm = pm_sleep_ptr(&sim_pm_ops),
	.probe = sim_probe,
	.shutdown = sim_shutdown,
};

static int sim_add_parent(void)
{
	if (sim_bare_parent)
		sim_board.parent = root_device_register("w25sim");

	return PTR_ERR_OR_ZERO(sim_board.parent);
}

static void sim_remove_parent(void)
{
	if (sim_board.parent)
		root_device_unregister(sim_board.parent);
}

static int __init sim_init(void)
{
	int ret;

	ret = sim_configure_bus(&sim_board.bus);
	if (ret)
		return ret;

	ret = sim_chip_create(sim_chip_settings, ktime_get_ns(), &sim_board.chip);
	if (ret)
		return ret;

	ret = sim_add_parent();
	if (ret)
		goto destroy_chip;

	sim_driver.driver.name = sim_controller;
	ret = platform_driver_register(&sim_driver);
	if (ret)
		goto remove_parent;

	sim_device = platform_device_register_simple(sim_controller, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(sim_device)) {
		ret = PTR_ERR(sim_device);
		goto unregister_driver;
	}

	sim_debugfs_init(&sim_board);

	return 0;

unregister_driver:
	platform_driver_unregister(&sim_driver);
remove_parent:
	sim_remove_parent();
destroy_chip:
	sim_chip_destroy(sim_board.chip);
	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	debugfs_remove_recursive(sim_board.debugfs);
	platform_device_unregister(sim_device);
	platform_driver_unregister(&sim_driver);
	sim_remove_parent();
	sim_chip_destroy(sim_board.chip);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Emulated Winbond W25 SPI NOR flash");
MODULE_LICENSE("GPL");
