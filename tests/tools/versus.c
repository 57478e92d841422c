// SPDX-License-Identifier: GPL-2.0
/*
 * versus SWEEP stock|w25|suspending: a mixed load under each fault of a kind.
 *
 * The run under the stock driver notes its results in /tmp/versus. A later run
 * fails if it ends worse in any case. With "suspending" a call may fail, but
 * must not succeed with wrong cells or data.
 *
 * deaf		each opcode that stock does not send is never heard, or lost once
 * states	the chip is reset, or left in some state, while the driver is idle
 * host-reset	the host stops at each bus operation, and the stock driver boots
 * signals	a signal or a lock comes in the middle of a write
 */

#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/wait.h>
#include <time.h>

#include "common.h"

#define DRIVER		"/sys/bus/spi/drivers/spi-nor/"
#define NOTES		"/tmp/versus"

/* The load works in two windows, half a chip apart. The first KiB of each is only read. */
#define WINDOW		(128 * KIB)
#define READ_ONLY	KIB
#define LONG_WRITE	(66 * KIB)
#define PATIENCE_NS	300000000L

/* From the worst. LOCKS is RIGHT, and the chip has also taken a lock and an unlock. */
enum result { WRONG, FAILED, RIGHT, LOCKS };
static const char * const result_names[] = { "wrong", "failed", "right", "right, with locks" };

enum step { READ, WRITE, ERASE, STEPS };

/* What the stock driver's run leaves for the others. */
static struct {
	bool without_locks;
	bool sends[256];
	enum result results[256];
} notes;

static __u8 before[2][WINDOW], model[2][WINDOW], nvram[2048];
static bool is_stock, suspending, failed, wrong, reader_stops;
static unsigned int cases, worse, nvram_len;
static int array, mtd = -1;
static sem_t load_ended;
static __u32 size;

static __u32 window_start(int n)
{
	return n * (size / 2);
}

static void unbind(void)
{
	if (mtd >= 0)
		close(mtd);
	mtd = -1;
	put_text(DRIVER "unbind", "spi0.0");
}

static void fill_windows(void)
{
	int n;

	memcpy(model, before, sizeof(model));
	for (n = 0; n < 2; n++)
		expect(!mtd_write(array, model[n], WINDOW, window_start(n)), "no array");
	failed = false;
	wrong = false;
}

/* The chip as it was at the start, without a driver. */
static void start_anew(void)
{
	int fd = must_open(SIM "nvram", O_WRONLY);

	sim_control("clear_faults");
	unbind();
	sim_control("deaf none");
	expect(write(fd, nvram, nvram_len) > 0, "cannot restore the chip");
	close(fd);
	fill_windows();
	sim_control("clear_stats");
}

static void bind_driver(void)
{
	if (!put_text(DRIVER "bind", "spi0.0"))
		mtd = open("/dev/mtd0", O_RDWR);
	failed |= mtd < 0;
}

static void read_piece(int n, __u32 at, __u32 len)
{
	__u8 buf[KIB];

	if (pread(mtd, buf, len, window_start(n) + at) != (ssize_t)len)
		failed = true;
	else if (memcmp(buf, model[n] + at, len))
		wrong = true;
}

static void write_piece(int n, __u32 at, __u32 len)
{
	__u8 buf[KIB];
	__u32 i;

	pattern(buf, 2, at, len);
	failed |= mtd_write(mtd, buf, len, window_start(n) + at);
	for (i = 0; i < len; i++)
		model[n][at + i] &= buf[i];
}

static void erase_piece(int n, __u32 at, __u32 len)
{
	failed |= mtd_range(mtd, MEMERASE, window_start(n) + at, len);
	memset(model[n] + at, 0xff, len);
}

static void take_step(enum step step)
{
	int n;

	for (n = 0; n < 2; n++) {
		if (step == READ)
			read_piece(n, 0, READ_ONLY);
		else if (step == WRITE)
			write_piece(n, 8 * KIB - 100, 300);
		else if (n)
			erase_piece(n, 28 * KIB, 4 * KIB);
		else	/* One block of each size. */
			erase_piece(n, 28 * KIB, 100 * KIB);
	}
}

static void *keep_reading(void *unused __maybe_unused)
{
	while (!__atomic_load_n(&reader_stops, __ATOMIC_RELAXED)) {
		read_piece(0, 0, 64);
		usleep(500);
	}
	return NULL;
}

static bool chip_protects(void)
{
	return sim_value("state", "stored_sr1") & 0x1c;
}

static bool locks(void)
{
	return !mtd_range(mtd, MEMUNLOCK, 0, size) && !chip_protects() &&
	       !mtd_range(mtd, MEMLOCK, size / 2, size / 2) && chip_protects() &&
	       !mtd_range(mtd, MEMUNLOCK, 0, size) && !chip_protects();
}

/* After a failed call, the model no longer says what the cells should be. */
static enum result judge_cells(void)
{
	static __u8 cells[WINDOW];
	int n;

	if (failed)
		return FAILED;

	for (n = 0; n < 2; n++) {
		must_read(array, cells, WINDOW, window_start(n));
		wrong |= !!memcmp(cells, model[n], WINDOW);
	}
	return wrong ? WRONG : RIGHT;
}

static enum result run_load(enum step first, bool with_reader)
{
	pthread_t reader;
	int n;

	reader_stops = false;
	expect(!with_reader || !pthread_create(&reader, NULL, keep_reading, NULL), "no thread");
	for (n = 0; n < STEPS; n++)
		take_step((first + n) % STEPS);
	__atomic_store_n(&reader_stops, true, __ATOMIC_RELAXED);
	if (with_reader)
		pthread_join(reader, NULL);

	for (n = 0; n < 2 && !failed; n++) {
		read_piece(n, 8 * KIB - 200, 500);
		read_piece(n, 28 * KIB - 200, 500);
	}
	return judge_cells();
}

static enum result boot_and_run(bool with_reader)
{
	enum result result;
	bool locked;

	bind_driver();
	locked = !notes.without_locks && locks();
	result = run_load(READ, with_reader);

	return result == RIGHT && locked ? LOCKS : result;
}

/* Note @result as the stock driver's for case @n, or compare it with that. */
static void report(unsigned int n, enum result result, const char *format, ...)
{
	enum result least = notes.results[n];
	va_list args;

	cases++;
	if (is_stock)
		notes.results[n] = result;
	if (is_stock || least < RIGHT || result >= (suspending ? FAILED : least))
		return;

	worse++;
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf(": %s, but under stock %s\n", result_names[result], result_names[least]);
}

/* Case @low, without a fault. On some parts the stock driver's lock clears QE under its reads. */
static void run_unharmed(int low, bool with_reader)
{
	enum result result;

	for (;;) {
		start_anew();
		sim_control("pull_down %d", low * 0xf);
		result = boot_and_run(with_reader);
		if (!is_stock || result >= RIGHT || notes.without_locks)
			break;
		notes.without_locks = true;
	}
	expect(result >= RIGHT, "%s without a fault", result_names[result]);
	report(low, result, "no fault");
}

static __u64 times_sent(unsigned int opcode)
{
	char key[8];

	snprintf(key, sizeof(key), "op_%02x", opcode);
	return sim_value("stats", key);
}

/* A fault of an opcode that the stock driver never sends cannot change its result. */
static void sweep_opcode(unsigned int opcode, unsigned int count, int low)
{
	unsigned int nth;

	for (nth = 0; nth <= count; nth++) {
		start_anew();
		sim_control("pull_down %d", low * 0xf);
		if (nth) {
			sim_control("miss_opcode %u", opcode);
			sim_control("miss_after %u", nth - 1);
		} else {
			sim_control("deaf %02x", opcode);
		}
		report(low, boot_and_run(suspending), "%02xh lost at %u (0: always), pulled %s",
		       opcode, nth, low ? "down" : "up");
	}
}

static void sweep_deaf(void)
{
	unsigned int opcode, counts[256];
	int low;

	for (low = 0; low < 2; low++) {
		run_unharmed(low, suspending);
		expect(!suspending || sim_value("stats", "suspends"), "nothing was suspended");
		for (opcode = 0; opcode < 256; opcode++)
			counts[opcode] = times_sent(opcode);

		for (opcode = 0; opcode < 256; opcode++)
			if (is_stock)
				notes.sends[opcode] |= counts[opcode];
			else if (counts[opcode] && !notes.sends[opcode])
				sweep_opcode(opcode, counts[opcode], low);
	}
}

/* A driver that takes noise for BUSY would poll for 40 s. It has failed, so let it end. */
static void *end_long_waits(void *unused __maybe_unused)
{
	struct timespec limit;

	clock_gettime(CLOCK_REALTIME, &limit);
	limit.tv_sec += (limit.tv_nsec + PATIENCE_NS) / 1000000000;
	limit.tv_nsec = (limit.tv_nsec + PATIENCE_NS) % 1000000000;
	if (!sem_timedwait(&load_ended, &limit))
		return NULL;

	failed = true;
	sim_control("vanish 00");
	return NULL;
}

static enum result run_load_briefly(enum step first)
{
	enum result result;
	pthread_t watchdog;

	sem_init(&load_ended, 0, 0);
	expect(!pthread_create(&watchdog, NULL, end_long_waits, NULL), "no thread");
	result = run_load(first, suspending);
	sem_post(&load_ended);
	pthread_join(watchdog, NULL);

	return result;
}

static void sweep_states(void)
{
	static const char * const commands[] = {
		"reset", "power_cycle", "left_in 4byte", "left_in 3byte", "left_in ear",
		"left_in qpi", "left_in continuous", "left_in continuous_dual", "left_in wrap",
		"left_in read_params", "left_in powerdown", "left_in busy", "left_in suspended",
		"left_in program_suspended", "left_in last_die",
	};
	unsigned int n;

	for (n = 0; n < COUNT(commands) * STEPS; n++) {
		const char *command = commands[n / STEPS];

		start_anew();
		/* A lost QE then reads CCh, and not as blank cells. */
		sim_control("pull_down 3");
		bind_driver();
		/* The part has no such state. */
		if (put_text(SIM "control", command))
			continue;

		usleep(100);
		report(n, run_load_briefly(n % STEPS), "%s before step %u", command, n % STEPS);
	}
}

/* Return: whether the chip is in a state that it has not been in at an earlier call. */
static bool state_is_new(void)
{
	static char seen[64][KIB];
	static unsigned int count;
	int fd = must_open(SIM "state", O_RDONLY);
	unsigned int n = 0;

	expect(count < COUNT(seen), "too many states");
	memset(seen[count], 0, KIB);
	expect(read(fd, seen[count], KIB - 1) > 0, "no state");
	close(fd);
	while (strcmp(seen[n], seen[count]))
		n++;

	return n == count && ++count;
}

static void load_driver(const char *path)
{
	char command[128];

	snprintf(command, sizeof(command), "rmmod spi_nor && insmod %s", path);
	expect(!system(command), "cannot load %s", path);
}

/* What the stock driver does depends on the chip's state alone, so it boots once from each. */
static void sweep_host_reset(void)
{
	unsigned int nth;

	run_unharmed(0, false);
	if (is_stock)
		return;

	/* The next boot would not get past a lock that it cannot undo, and makes none itself. */
	notes.without_locks = notes.results[0] != LOCKS;
	notes.results[0] = RIGHT;
	for (nth = 1; ; nth++) {
		start_anew();
		sim_control("host_reset_at_op %u", nth);
		expect(boot_and_run(true) != WRONG, "a false success with a reset at %u", nth);
		if (sim_value("state", "fault_armed"))
			break;

		cases++;
		unbind();
		sim_control("host_boot");
		usleep(100000);
		/* That is the risk of suspends, which a board takes by opting in. */
		if (!state_is_new() || (suspending && sim_value("state", "suspended")))
			continue;

		load_driver("/modules/stock/spi-nor.ko");
		fill_windows();
		bind_driver();
		mtd_range(mtd, MEMUNLOCK, 0, size);
		report(0, run_load(READ, false), "the boot after a reset at operation %u", nth);
		unbind();
		load_driver("/lib/modules/*/spi-nor.ko");
	}
}

/* @signal is 0 for a lock. */
static enum result interrupt_write(int signal, unsigned int after_us)
{
	static __u8 data[LONG_WRITE];
	__u32 at = 32 * KIB;
	int status;
	pid_t pid;

	mtd_range(mtd, MEMUNLOCK, 0, size);
	memset(before[0] + at, 0xff, LONG_WRITE);
	fill_windows();
	pattern(data, 2, at, LONG_WRITE);
	memcpy(model[0] + at, data, LONG_WRITE);

	sim_control("clear_stats");
	pid = fork();
	if (!pid)
		_exit(pwrite(mtd, data, LONG_WRITE, at) != LONG_WRITE);

	while (!sim_value("stats", "busy_ns"))
		usleep(500);
	usleep(after_us);
	expect(!waitpid(pid, &status, WNOHANG), "the write has ended after %u us", after_us);
	if (signal)
		kill(pid, signal);
	else
		mtd_range(mtd, MEMLOCK, 0, size);
	waitpid(pid, &status, 0);

	wrong = WIFEXITED(status) && WEXITSTATUS(status);
	return judge_cells();
}

static void sweep_signals(void)
{
	static const int signals[] = {
		0, SIGHUP, SIGINT, SIGQUIT, SIGKILL, SIGUSR1, SIGPIPE, SIGALRM, SIGTERM,
	};
	struct sched_param priority = { .sched_priority = 1 };
	unsigned int n;

	expect(!sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &priority), "no priority");
	start_anew();
	bind_driver();
	for (n = 0; n < 3 * COUNT(signals); n++) {
		unsigned int after_us = n % 3 * 3000 + n * 50;

		signal(signals[n / 3], SIG_DFL);
		report(n, interrupt_write(signals[n / 3], after_us), "signal %d after %u us",
		       signals[n / 3], after_us);
		expect(notes.results[n] == RIGHT, "the stock driver has torn a write");
	}
}

static const struct {
	const char *name;
	void (*run)(void);
} sweeps[] = {
	{ "deaf", sweep_deaf },
	{ "states", sweep_states },
	{ "host-reset", sweep_host_reset },
	{ "signals", sweep_signals },
};

int main(int argc, char **argv)
{
	unsigned int n = 0;
	int fd;

	while (argc == 3 && n < COUNT(sweeps) && strcmp(sweeps[n].name, argv[1]))
		n++;
	expect(argc == 3 && n < COUNT(sweeps), "usage: versus SWEEP stock|w25|suspending");
	is_stock = !strcmp(argv[2], "stock");
	suspending = !strcmp(argv[2], "suspending");

	array = must_open(SIM "array", O_RDWR);
	size = lseek(array, 0, SEEK_END);
	nvram_len = read(must_open(SIM "nvram", O_RDONLY), nvram, sizeof(nvram));
	pattern(before[0], 1, 0, sizeof(before));
	fd = must_open(NOTES, O_RDWR | O_CREAT);
	if (!is_stock)
		must_read(fd, &notes, sizeof(notes), 0);

	sweeps[n].run();
	sim_control("clear_faults");
	sim_control("clear_violations");
	unbind();

	if (is_stock)
		expect(!mtd_write(fd, &notes, sizeof(notes), 0), "cannot write " NOTES);
	else
		printf("# %u cases\n", cases);

	return !!worse;
}
