// SPDX-License-Identifier: GPL-2.0
/* bench NAME...: measure one task on /dev/mtd0. Prints "key value" lines, times in ns. */

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "common.h"

#define SMALL_REPEATS	32

static __u32 size, span;
static __u8 *buf;
static int mtd;

static __u64 timed_erase(__u32 start, __u32 len)
{
	return timed_request(mtd, 'e', buf, start, len);
}

static __u64 timed_io(bool write, __u32 start, __u32 len)
{
	return timed_request(mtd, write ? 'w' : 'r', buf, start, len);
}

static void blank(void)
{
	int array = must_open(SIM "array", O_WRONLY);

	pattern(buf, 0, 0, span);
	expect(!mtd_write(array, buf, span, 0), "cannot write the array");
	close(array);
	pattern(buf, 1, 0, span);
}

static __u64 cpu_ns(void)
{
	struct rusage usage;

	getrusage(RUSAGE_SELF, &usage);
	return (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000000ULL +
	       (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1000ULL;
}

/* Report the time, the processor's time and the chip's own, for @count erases of @len. */
static void erases(const char *name, __u32 len, __u32 count)
{
	__u64 cpu, ns = 0;

	sim_control("clear_stats");
	cpu = cpu_ns();
	while (count--)
		ns += timed_erase(0, len);
	figure(cpu_ns() - cpu, "%s_cpu", name);
	figure(ns, "%s", name);
	figure(sim_value("stats", "busy_ns"), "%s_busy", name);
}

static void erase(void)
{
	erases("erase", span, 1);
}

static void chip_erase(void)
{
	erases("chip_erase", size, 1);
}

/* Each follows the one before, so the driver meets a change of pace too. */
static void at_each_timing(void (*run)(const char *name))
{
	static const struct {
		const char *name, *timing;
		int percent;
	} timings[] = {
		{ "typ", "typ", 100 }, { "uneven", "uneven", 100 }, { "max", "max", 100 },
		{ "quick", "typ", 40 },
	};
	size_t n;

	for (n = 0; n < COUNT(timings); n++) {
		sim_control("timing %s", timings[n].timing);
		sim_control("time_scale %d", timings[n].percent);
		sim_control("seed 1");
		run(timings[n].name);
	}
	sim_control("time_scale 100");
}

static void writes_at(const char *timing)
{
	static const __u32 lengths[] = { 64, 128, 256, 1024 };
	__u64 ns, cpu = cpu_ns();
	size_t n, i;

	figure(timed_io(true, 0, 64 * KIB), "write_%s_65536", timing);
	figure(cpu_ns() - cpu, "write_%s_cpu", timing);
	for (n = 0; n < COUNT(lengths); n++) {
		for (ns = 0, i = 0; i < SMALL_REPEATS / 2; i++)
			ns += timed_io(true, i * lengths[n], lengths[n]);
		figure(ns, "write_%s_%u", timing, lengths[n]);
	}
}

static void erases_at(const char *timing)
{
	char name[32];

	sprintf(name, "block_%s", timing);
	erases(name, 64 * KIB, SMALL_REPEATS);
	sprintf(name, "sector_%s", timing);
	erases(name, 4 * KIB, SMALL_REPEATS);
}

static void timed_writes(void)
{
	at_each_timing(writes_at);
}

static void timed_erases(void)
{
	at_each_timing(erases_at);
}

static void flashcp(void)
{
	__u64 begin;

	expect(!mtd_write(must_open("/tmp/image", O_WRONLY | O_CREAT), buf, span, 0), "no image");
	begin = now_ns();
	expect(!system("exec flashcp /tmp/image /dev/mtd0"), "flashcp failed");
	figure(now_ns() - begin, "flashcp");
	figure(sim_value("stats", "op_32") + sim_value("stats", "op_34") ? 4 : 1, "program_lines");
}

static void padded(void)
{
	memset(buf + span / 2, 0xff, span / 2);
	figure(timed_io(true, 0, span), "padded");
}

static void long_read(void)
{
	figure(timed_io(false, 0, span), "read");
}

static void small_requests(const char *prefix)
{
	__u64 word = 0, low = 0, high = 0, empty = 0;
	__u32 i;

	for (i = 0; i < SMALL_REPEATS; i++)
		word += timed_io(true, 16 * i, 16);
	timed_io(true, 0, 4 * KIB);
	timed_io(true, size - 4 * KIB, 4 * KIB);
	for (i = 0; i < SMALL_REPEATS; i++) {
		low += timed_io(false, 0, 4 * KIB);
		high += timed_io(false, size - 4 * KIB, 4 * KIB);
		empty += timed_io(false, 32 * KIB, 4 * KIB);
	}
	figure(word, "%swrite_16", prefix);
	figure(low, "%sread_4k", prefix);
	figure(high, "%sread_4k_top", prefix);
	figure(empty, "%sread_4k_blank", prefix);
}

static void small(void)
{
	small_requests("");
}

/* The chip that the other measures get was blank when the driver found it. */
static void small_after_written_probe(void)
{
	timed_io(true, 0, 4 * KIB);
	close(mtd);
	rebind();
	mtd = must_open("/dev/mtd0", O_RDWR);
	small_requests("written_");
}

static void probe(void)
{
	__u64 begin, total = 0;
	int i;

	close(mtd);
	for (i = 0; i < 8; i++) {
		put_text(SPI "driver/unbind", "spi0.0");
		begin = now_ns();
		expect(!put_text("/sys/bus/spi/drivers/spi-nor/bind", "spi0.0"), "probe failed");
		total += now_ns() - begin;
	}
	figure(total / 8, "probe");
	mtd = must_open("/dev/mtd0", O_RDWR);
}

/* The signal comes just after the first erase command has begun. */
static void killed(void)
{
	__u64 begin;
	pid_t pid;

	fflush(stdout);
	pid = fork();
	expect(pid >= 0, "cannot fork");
	if (!pid)
		_exit(!timed_erase(0, size / 2));

	while (!sim_value("state", "busy"))
		usleep(500);
	begin = now_ns();
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
	figure(now_ns() - begin, "kill");
}

static void lock_scan(void)
{
	__u64 begin;
	__u32 addr;

	expect(!mtd_range(mtd, MEMLOCK, 0, 256 * KIB), "cannot lock");
	begin = now_ns();
	for (addr = 0; addr < 512 * KIB; addr += 4 * KIB)
		expect(mtd_range(mtd, MEMISLOCKED, addr, 4 * KIB) == -(addr < 256 * KIB),
		       "wrong answer");
	figure((now_ns() - begin) / 128, "islocked");
	expect(!mtd_range(mtd, MEMUNLOCK, 0, 256 * KIB), "cannot unlock");
}

static void changes_at(const char *name, __u32 start)
{
	__u64 page = 0;
	__u32 i;

	for (i = 0; i < SMALL_REPEATS; i++)
		page += timed_io(true, start + 256 * i, 256);
	figure(page / SMALL_REPEATS, "%s_page", name);
	figure(timed_erase(start, 64 * KIB), "%s_erase", name);
	figure(timed_io(true, start, 64 * KIB), "%s_block", name);
}

/* The same work on open sectors, and on opened ones in the middle of a protected range. */
static void opened(void)
{
	changes_at("open", 64 * KIB);
	expect(!mtd_range(mtd, MEMLOCK, 0, 256 * KIB), "cannot lock");
	expect(!mtd_range(mtd, MEMUNLOCK, 128 * KIB, 64 * KIB), "cannot open");
	changes_at("opened", 128 * KIB);
	expect(!mtd_range(mtd, MEMUNLOCK, 0, 256 * KIB), "cannot unlock");
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} measures[] = {
		{ "erase", erase }, { "flashcp", flashcp }, { "padded", padded },
		{ "read", long_read }, { "small", small }, { "probe", probe },
		{ "writes", timed_writes }, { "erases", timed_erases }, { "chip", chip_erase },
		{ "killed", killed }, { "scan", lock_scan }, { "opened", opened },
		{ "written", small_after_written_probe },
	};
	struct mtd_info_user info;
	size_t n;
	int i;

	mtd = must_open("/dev/mtd0", O_RDWR);
	expect(!ioctl(mtd, MEMGETINFO, &info), "no MTD");
	size = info.size;
	span = getenv("SPAN") ? number(getenv("SPAN")) : size < MIB ? size : MIB;
	buf = must_alloc(MIB);

	for (i = 1; i < argc; i++) {
		for (n = 0; strcmp(measures[n].name, argv[i]); n++)
			expect(n + 1 < COUNT(measures), "no measure '%s'", argv[i]);
		blank();
		sim_control("clear_stats");
		measures[n].run();
	}
	return 0;
}
