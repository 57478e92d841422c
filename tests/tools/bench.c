// SPDX-License-Identifier: GPL-2.0
/* bench NAME...: measure /dev/mtd0 in guest time. Prints "key value" lines, times in ns. */

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "common.h"

#define SMALL_REPEATS	32

static __u32 size, span;
static __u8 *buf;
static int mtd;

static void report(const char *key, __u64 value)
{
	printf("%s %llu\n", key, (unsigned long long)value);
}

static __u64 timed_erase(__u32 start, __u32 len)
{
	__u64 begin = now_ns();

	expect(!mtd_range(mtd, MEMERASE, start, len), "erase failed");
	return now_ns() - begin;
}

static __u64 timed_io(bool write, __u32 start, __u32 len)
{
	__u64 begin = now_ns();

	if (write)
		expect(!mtd_write(mtd, buf, len, start), "write failed");
	else
		must_read(mtd, buf, len, start);
	return now_ns() - begin;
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

static void erase(void)
{
	__u64 cpu = cpu_ns();

	report("erase", timed_erase(0, span));
	report("erase_cpu", cpu_ns() - cpu);
	report("erase_polls", sim_value("stats", "op_05") / sim_value("stats", "op_06"));
}

static void flashcp(void)
{
	__u64 begin;

	expect(!mtd_write(must_open("/tmp/image", O_WRONLY | O_CREAT), buf, span, 0), "no image");
	begin = now_ns();
	expect(!system("exec flashcp /tmp/image /dev/mtd0"), "flashcp failed");
	report("flashcp", now_ns() - begin);
	report("program_lines", sim_value("stats", "op_32") + sim_value("stats", "op_34") ? 4 : 1);
}

static void padded(void)
{
	memset(buf + span / 2, 0xff, span / 2);
	report("padded", timed_io(true, 0, span));
}

static void long_read(void)
{
	report("read", timed_io(false, 0, span));
	report("read_clocks", sim_value("stats", "bus_clocks"));
	report("read_data_clocks", sim_value("stats", "data_clocks"));
}

static void small(void)
{
	__u64 page = 0, word = 0, low = 0, high = 0, empty = 0, sector = 0;
	__u32 i;

	for (i = 0; i < SMALL_REPEATS; i++) {
		page += timed_io(true, 256 * i, 256);
		word += timed_io(true, 64 * KIB + 16 * i, 16);
	}
	timed_io(true, size - 4 * KIB, 4 * KIB);
	for (i = 0; i < SMALL_REPEATS; i++) {
		low += timed_io(false, 0, 4 * KIB);
		high += timed_io(false, size - 4 * KIB, 4 * KIB);
		empty += timed_io(false, 32 * KIB, 4 * KIB);
	}
	for (i = 0; i < 8; i++)
		sector += timed_erase(4 * KIB * i, 4 * KIB);
	report("write_256", page / SMALL_REPEATS);
	report("write_16", word / SMALL_REPEATS);
	report("read_4k", low / SMALL_REPEATS);
	report("read_4k_top", high / SMALL_REPEATS);
	report("read_4k_blank", empty / SMALL_REPEATS);
	report("erase_4k", sector / 8);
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
	report("probe", total / 8);
	mtd = must_open("/dev/mtd0", O_RDWR);
}

/* Half of the smallest chip, so that there is something left to read. */
static __u32 shared_span(void)
{
	return span < size ? span : size / 2;
}

static void erase_work(void)
{
	timed_erase(0, shared_span());
}

static void write_work(void)
{
	timed_io(true, 0, shared_span());
}

static void flashcp_work(void)
{
	expect(!system("exec flashcp /tmp/shared /dev/mtd0"), "flashcp failed");
}

/* The whole chip, in pieces as cat takes them, and as often as it takes to read 8 MiB. */
static void read_work(void)
{
	__u32 done;

	for (done = 0; done < size || done < 8 * MIB; done += 128 * KIB)
		timed_io(false, done % size, 128 * KIB);
}

/* Start @work in a process of its own. It leaves its time in @ns. */
static pid_t start(void (*work)(void), __u64 *ns)
{
	__u64 begin;
	pid_t pid;

	blank();
	fflush(stdout);
	*ns = 0;
	pid = fork();
	expect(pid >= 0, "cannot fork");
	if (pid)
		return pid;

	mtd = must_open("/dev/mtd0", O_RDWR);
	begin = now_ns();
	work();
	*ns = now_ns() - begin;
	_exit(0);
}

static __u64 *shared_word(void)
{
	__u64 *word = mmap(NULL, sizeof(*word), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
			   -1, 0);

	expect(word != MAP_FAILED, "out of memory");
	return word;
}

static int ascending(const void *a, const void *b)
{
	return (*(const __u64 *)a > *(const __u64 *)b) - (*(const __u64 *)a < *(const __u64 *)b);
}

/* Report the time of @work as NAME_HOW, and the 99th percentile of the reads as NAME_HOW_p99. */
static void beside(const char *name, void (*work)(void), const char *how, __u32 pause_us)
{
	static __u64 latencies[1 << 17];
	__u64 *ns = shared_word();
	pid_t pid = start(work, ns);
	size_t n = 0;
	int status;

	usleep(1000);
	while (strcmp(how, "alone") && !__atomic_load_n(ns, __ATOMIC_SEQ_CST) &&
	       n < COUNT(latencies)) {
		latencies[n++] = timed_io(false, size - 4 * KIB, 4 * KIB);
		if (pause_us)
			usleep(pause_us);
	}
	expect(waitpid(pid, &status, 0) == pid && !status, "the work has failed");
	qsort(latencies, n, sizeof(*latencies), ascending);
	printf("%s_%s %llu\n", name, how, (unsigned long long)*ns);
	printf("%s_%s_p99 %llu\n", name, how, (unsigned long long)latencies[n * 99 / 100]);
}

static void latency(void)
{
	beside("erase", erase_work, "100", 9800);
}

static void sharing(void)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} works[] = {
		{ "erase", erase_work }, { "write", write_work }, { "flashcp", flashcp_work },
		{ "read", read_work },
	};
	size_t n;

	expect(!mtd_write(must_open("/tmp/shared", O_WRONLY | O_CREAT), buf, shared_span(), 0),
	       "no image");
	for (n = 0; n < COUNT(works); n++) {
		beside(works[n].name, works[n].run, "alone", 0);
		beside(works[n].name, works[n].run, "100", 9800);
		if (getenv("FLOOD"))
			beside(works[n].name, works[n].run, "flood", 0);
	}
}

static void long_erase_work(void)
{
	timed_erase(0, size / 2);
}

/* The signal comes just after the first erase command has begun. */
static void killed(void)
{
	pid_t pid = start(long_erase_work, shared_word());
	__u64 begin;

	while (!sim_value("state", "busy"))
		usleep(500);
	begin = now_ns();
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
	report("kill", now_ns() - begin);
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
	report("islocked", (now_ns() - begin) / 128);
	expect(!mtd_range(mtd, MEMUNLOCK, 0, 256 * KIB), "cannot unlock");
}

static void scale(void)
{
	__u32 len, i;

	for (i = 0, len = 64 * KIB; i < 2 && 640 * KIB <= size; i++, len *= 10)
		report(i ? "work_10" : "work_1", timed_erase(0, len) + timed_io(true, 0, len));
}

int main(int argc, char **argv)
{
	static const struct {
		const char *name;
		void (*run)(void);
	} measures[] = {
		{ "erase", erase }, { "flashcp", flashcp }, { "padded", padded },
		{ "read", long_read }, { "small", small }, { "probe", probe },
		{ "latency", latency }, { "sharing", sharing }, { "scale", scale },
		{ "killed", killed }, { "scan", lock_scan },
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
