// SPDX-License-Identifier: GPL-2.0
/* kexec KERNEL COMMAND_LINE: start that kernel at once. */

#include <linux/kexec.h>
#include <sys/reboot.h>
#include <sys/syscall.h>

#include "common.h"

/* MIPS lacks the call. */
#ifndef SYS_kexec_file_load
#define SYS_kexec_file_load -1
#endif

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "usage: kexec KERNEL COMMAND_LINE");

	if (syscall(SYS_kexec_file_load, must_open(argv[1], O_RDONLY), -1, strlen(argv[2]) + 1,
		    argv[2], KEXEC_FILE_NO_INITRAMFS))
		err(1, "%s", argv[1]);

	reboot(RB_KEXEC);
	err(1, "kexec");
}
