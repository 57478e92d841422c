// SPDX-License-Identifier: GPL-2.0
/*
 * versus SWEEP stock|w25|suspending: a mixed load under each fault of a kind.
 *
 * The run under the stock driver notes its results in /tmp/versus. A later run
 * fails if it ends worse in any case. With "suspending" a call may fail.
 *
 * A call that fails may leave each bit of its range old or new. One that succeeds
 * has the right cells and data, and none changes a cell outside its range.
 *
 * deaf		each opcode that stock does not send is never heard, or lost once
 * states	the chip is reset, or left in some state, while the driver is idle
 * host-reset	the host stops at each bus operation, and the stock driver boots
 * signals	a signal or a lock comes in the middle of a write
 * registers	no fault: the status registers after a sleep and an unbind, from several states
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
#define WRITE_AT	(8 * KIB - 100)
#define WRITE_LEN	300
#define SECTOR		(4 * KIB)
#define BLOCK		(64 * KIB)
#define BANK		(16 * MIB)
#define PATIENCE_NS	300000000L

/* From the worst. LOCKS is RIGHT, and the chip has also taken a lock and an unlock. */
enum result { WRONG, FAILED, RIGHT, LOCKS };
static const char * const result_names[] = { "wrong", "failed", "right", "right, with locks" };

enum step { READ, WRITE, ERASE, STEPS };

/* One block of each size, and a sector. In the other's window, neither would pass for the other. */
static const struct erase_info_user erases[] = { { 28 * KIB, 100 * KIB }, { 16 * KIB, SECTOR } };

/**
 * struct area - cells that are watched: a window, or a sector where a command could stray
 * @start: in the chip
 * @len: in bytes
 * @before: the cells at the start of a case
 * @model: what they are if every call has done its work
 * @unsure: the bits that a failed call may have left either way
 */
struct area {
	__u32 start, len;
	__u8 *before, *model, *unsure;
};

/* SR1 is the lowest byte, and SR3 the third. */
#define SR1		0x0000ffU
#define SR2		0x00ff00U
#define WEL		0x000002U
#define SRP1		0x000100U
#define QE		0x000200U
#define ADS		0x010000U
#define ADP		0x020000U
#define WPS		0x040000U

struct registers {
	__u32 live, stored;
};

/**
 * struct ending - what a driver has left in the chip
 * @bound: it has taken the chip at all
 * @has_stored: it has written stored bits
 * @restarted: the chip has been reset, or has lost its power
 * @reads: it reads the right data; after a sleep, also then
 * @ear: the extended address register
 * @sr: the status registers
 */
struct ending {
	bool bound, has_stored, restarted, reads;
	__u8 ear;
	struct registers sr;
};

/* What the stock driver's run leaves for the others. */
static struct {
	bool without_locks;
	bool strays;
	bool sends[256];
	enum result results[256];
	struct ending endings[32];
} notes;

/* The windows come first. */
static struct area areas[128];
static __u8 nvram[2048];
static bool is_stock, suspending, failed, wrong, abandoned, reader_stops;
static unsigned int area_count, cases, worse, nvram_len;
static int array, mtd = -1;
static sem_t load_ended;
static __u32 size;

static __u32 window_start(int n)
{
	return n * (size / 2);
}

static bool is_watched(__u32 at)
{
	unsigned int n;

	for (n = 0; n < area_count; n++)
		if (at - areas[n].start < areas[n].len)
			return true;

	return false;
}

static void watch(__u32 start, __u32 len)
{
	struct area *area = &areas[area_count];

	if (is_watched(start))
		return;

	expect(++area_count <= COUNT(areas), "too many areas");
	*area = (struct area){ start, len, must_alloc(len), must_alloc(len), must_alloc(len) };
	pattern(area->before, 1, start, len);
}

/* Where a command for @at lands with an address byte too many or too few, and in another bank. */
static void watch_aliases(__u32 at)
{
	const __u32 aliases[] = { at, at >> 8, at << 8 };
	__u32 n, bank;

	for (n = 0; n < COUNT(aliases); n++)
		for (bank = 0; bank < size; bank += BANK)
			watch((bank + aliases[n] % BANK) % size / SECTOR * SECTOR, SECTOR);
}

static void choose_areas(void)
{
	int n;

	for (n = 0; n < 2; n++)
		watch(window_start(n), WINDOW);

	for (n = 0; n < 2; n++) {
		watch_aliases(window_start(n) + WRITE_AT);
		watch_aliases(window_start(n) + WRITE_AT + WRITE_LEN);
		watch_aliases(window_start(n) + erases[n].start);
	}
	watch_aliases(32 * KIB);
	watch_aliases(BLOCK);
}

static void unbind(void)
{
	if (mtd >= 0)
		close(mtd);
	mtd = -1;
	put_text(DRIVER "unbind", "spi0.0");
}

static void fill_areas(void)
{
	struct area *area;

	for (area = areas; area < areas + area_count; area++) {
		memcpy(area->model, area->before, area->len);
		memset(area->unsure, 0, area->len);
		expect(!mtd_write(array, area->model, area->len, area->start), "no array");
	}
	failed = false;
	wrong = false;
	abandoned = false;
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
	fill_areas();
	sim_control("clear_stats");
}

static void bind_driver(void)
{
	if (!put_text(DRIVER "bind", "spi0.0"))
		mtd = open("/dev/mtd0", O_RDWR);
	failed |= mtd < 0;
}

/* Return: whether a call has failed. Once its case is abandoned, its answer does not count. */
static bool note_failure(bool error)
{
	if (!error && !__atomic_load_n(&abandoned, __ATOMIC_RELAXED))
		return false;

	failed = true;
	return true;
}

static void compare(const struct area *area, const __u8 *found, __u32 at, __u32 len)
{
	__u32 i;

	if (!memcmp(found, area->model + at, len))
		return;

	for (i = 0; i < len; i++)
		if ((found[i] ^ area->model[at + i]) & ~area->unsure[at + i])
			wrong = true;
}

static enum result judge_cells(void)
{
	static __u8 cells[WINDOW];
	const struct area *area;

	for (area = areas; area < areas + area_count; area++) {
		must_read(array, cells, area->len, area->start);
		compare(area, cells, 0, area->len);
	}

	if (wrong)
		return WRONG;

	return failed ? FAILED : RIGHT;
}

static void read_piece(const struct area *area, __u32 at, __u32 len)
{
	__u8 buf[KIB];

	if (!note_failure(pread(mtd, buf, len, area->start + at) != (ssize_t)len))
		compare(area, buf, at, len);
}

static void write_piece(struct area *area, __u32 at, __u32 len)
{
	__u8 buf[KIB], *model = area->model + at, *unsure = area->unsure + at;
	bool error;
	__u32 i;

	pattern(buf, 2, area->start + at, len);
	error = note_failure(mtd_write(mtd, buf, len, area->start + at));
	for (i = 0; i < len; i++) {
		unsure[i] = error ? unsure[i] | (model[i] & ~buf[i]) : unsure[i] & buf[i];
		model[i] &= buf[i];
	}
}

static void erase_piece(struct area *area, __u32 at, __u32 len)
{
	__u32 i;

	if (note_failure(mtd_range(mtd, MEMERASE, area->start + at, len)))
		for (i = at; i < at + len; i++)
			area->unsure[i] |= ~area->model[i];
	else
		memset(area->unsure + at, 0, len);
	memset(area->model + at, 0xff, len);
}

static void take_step(enum step step)
{
	int n;

	for (n = 0; n < 2; n++) {
		if (step == READ)
			read_piece(&areas[n], 0, READ_ONLY);
		else if (step == WRITE)
			write_piece(&areas[n], WRITE_AT, WRITE_LEN);
		else
			erase_piece(&areas[n], erases[n].start, erases[n].length);
	}

	/* An erase could wipe out what a write has done to the wrong cells. */
	if (step == WRITE)
		judge_cells();
}

static void *keep_reading(void *unused __maybe_unused)
{
	while (!__atomic_load_n(&reader_stops, __ATOMIC_RELAXED)) {
		read_piece(&areas[0], 0, 64);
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

	for (n = 0; n < 2; n++) {
		read_piece(&areas[n], WRITE_AT - 100, 500);
		read_piece(&areas[n], erases[n].start - 200, 500);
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

static bool is_worse(enum result ours, enum result stock)
{
	return ours < stock && (ours == WRONG || !suspending);
}

/* Note @result as the stock driver's for case @n, or compare it with that. */
static void report(unsigned int n, enum result result, const char *format, ...)
{
	enum result least = notes.results[n];
	va_list args;

	cases++;
	if (is_stock)
		notes.results[n] = result;
	if (is_stock || !is_worse(result, least))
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

/* Where reserved bits read as ones, an unheard SR3 looks like one with WPS set; see the manual. */
static bool is_known_gap(unsigned int opcode)
{
	int fd = must_open("/sys/module/w25sim/parameters/reserved_ones", O_RDONLY);
	char setting;

	must_read(fd, &setting, 1, 0);
	close(fd);

	return opcode == 0x15 && size <= BANK && setting == '1';
}

/* A fault of an opcode that the stock driver never sends cannot change its result. */
static void sweep_opcode(unsigned int opcode, unsigned int count, int low)
{
	enum result result;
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
		result = boot_and_run(suspending);
		if (result != WRONG && !nth && !low && is_known_gap(opcode))
			continue;

		report(low, result, "%02xh lost at %u (0: always), pulled %s", opcode, nth,
		       low ? "down" : "up");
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

	__atomic_store_n(&abandoned, true, __ATOMIC_RELAXED);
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

/* The work that a chip is left with is on its last block. */
static void excuse_last_block(void)
{
	struct area *area;

	for (area = areas; area < areas + area_count; area++)
		if (area->start >= size - BLOCK)
			memset(area->unsure, 0xff, area->len);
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

		if (strstr(command, "busy") || strstr(command, "suspended"))
			excuse_last_block();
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
		expect(boot_and_run(true) != WRONG, "wrong with a reset at %u", nth);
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
		fill_areas();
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
	memset(areas[0].before + at, 0xff, LONG_WRITE);
	fill_areas();
	pattern(data, 2, at, LONG_WRITE);
	memcpy(areas[0].model + at, data, LONG_WRITE);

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

/* The bits that a state adds to those from the factory, and the live SR1 in place of the stored. */
static const struct start {
	const char *name;
	__u32 stored, live;
} starts[] = {
	{ "no protection", 0, 0 },
	{ "a stored range and SRP0", 0x0000a4, 0 },
	{ "a stored range with CMP", 0x004024, 0 },
	{ "stored block locks", WPS, 0 },
	{ "a volatile range", 0, 0x000024 },
	{ "a volatile range over a stored one", 0x000004, 0x000028 },
	{ "a volatile QE", 0x000004, 0x000204 },
	{ "a volatile lock-down", 0, 0x000324 },
	{ "a volatile lock-down over a stored SRP0", 0x0000a4, 0x000324 },
};

static struct registers read_registers(void)
{
	struct registers sr = {};
	char key[16];
	int n;

	for (n = 0; n < 3; n++) {
		snprintf(key, sizeof(key), "stored_sr%d", n + 1);
		sr.stored |= sim_value("state", key) << 8 * n;
		sr.live |= sim_value("state", key + strlen("stored_")) << 8 * n;
	}
	return sr;
}

/* Return: whether the part has such a state. */
static bool start_in(const struct start *start)
{
	__u8 *section = memmem(nvram, nvram_len, "STAT", 4), *stored = section + 8, factory[3];
	__u32 live;
	int n;

	expect(section, "no status registers in the chip's state");
	if (start->stored & WPS && put_text(SIM "control", "lock_unit 0 1"))
		return false;

	memcpy(factory, stored, sizeof(factory));
	for (n = 0; n < 3; n++)
		stored[n] |= start->stored >> 8 * n;
	start_anew();
	memcpy(stored, factory, sizeof(factory));

	if (start->live) {
		live = (read_registers().live & ~SR1) | start->live;
		sim_control("volatile_sr1 %u", live & SR1);
		sim_control("volatile_sr2 %u", (live & SR2) >> 8);
	}
	return true;
}

static bool sleep_cuts_power(void)
{
	int fd = must_open("/sys/module/w25sim/parameters/suspend_cuts_power", O_RDONLY);
	char value;

	must_read(fd, &value, 1, 0);
	close(fd);
	return value == 'Y';
}

static struct ending end_by(bool sleep)
{
	struct ending end = {};

	bind_driver();
	if (mtd < 0)
		return end;

	take_step(READ);
	if (sleep)
		expect(!put_text("/sys/module/suspend/parameters/pm_test_delay", "0") &&
		       !put_text("/sys/power/pm_test", "devices") &&
		       !put_text("/sys/power/state", "freeze"), "cannot sleep");
	else
		unbind();

	end.bound = true;
	end.has_stored = sim_value("stats", "nv_status_writes");
	end.restarted = times_sent(0x99) || (sleep && sleep_cuts_power());
	end.ear = sim_value("state", "ear");
	end.sr = read_registers();
	if (sleep)
		take_step(READ);
	end.reads = judge_cells() == RIGHT;
	return end;
}

/* Return: @bits, but with those of @mask from @other. */
static __u32 blend(__u32 bits, __u32 other, __u32 mask)
{
	return (bits & ~mask) | (other & mask);
}

/* Return: what stock has left, with this driver's intended departures from it. */
static struct registers registers_to_expect(struct registers start, const struct ending *stock,
					    const struct ending *ours, bool sleep)
{
	struct registers sr = stock->sr;
	bool restarted = stock->restarted, found_qe = start.live & QE && !ours->has_stored;

	/* The reset is withheld during a lock-down. */
	if (!sleep && start.live & SRP1) {
		sr.live = start.live;
		restarted = false;
	}

	/* All that stock stores here is its write of QE, with whatever that takes along. */
	if (stock->has_stored) {
		/* It clears no other bit of SR2. */
		sr.stored |= start.stored & SR2;
		sr.live |= (restarted ? start.stored : start.live) & SR2;

		/* QE is stored alone, if the chip allows; or not at all, if it is set already. */
		if ((times_sent(0x31) || found_qe) && !((ours->sr.stored ^ start.stored) & SR1))
			sr.stored = blend(sr.stored, start.stored, SR1);
		if (found_qe)
			sr.stored = blend(sr.stored, start.stored, QE);
		if (restarted)
			sr.live = blend(sr.live, sr.stored, SR1 | QE);
	}

	/* Stock's resume writes QE too soon after the power is back, and then reads no data. */
	if (!stock->reads) {
		sr.live |= ours->sr.live & QE;
		sr.stored |= ours->sr.stored & QE;
	}

	/* The address mode is the one that a boot ROM expects. */
	if (size > BANK)
		sr.live = blend(sr.live, sr.live & ADP ? ADS : 0, ADS);

	/* Stock leaves WEL set after a write that the chip has refused. That need not be copied. */
	sr.live &= ours->sr.live | ~WEL;

	return sr;
}

static void sweep_registers(void)
{
	unsigned int n;

	for (n = 0; n < 2 * COUNT(starts); n++) {
		const struct ending *stock = &notes.endings[n];
		struct registers start, expected;
		struct ending end;
		bool sleep = n % 2;

		if ((!sleep && sleep_cuts_power()) || !start_in(&starts[n / 2]))
			continue;

		start = read_registers();
		end = end_by(sleep);
		if (is_stock)
			notes.endings[n] = end;
		if (is_stock || !stock->bound)
			continue;

		cases++;
		expected = registers_to_expect(start, stock, &end, sleep);
		if (end.bound && end.sr.live == expected.live && end.sr.stored == expected.stored &&
		    !end.ear && (end.reads || !stock->reads))
			continue;

		worse++;
		printf("%s, %s: live/stored %06x/%06x, not %06x/%06x (stock %06x/%06x); EAR %u%s\n",
		       starts[n / 2].name, sleep ? "sleep" : "unbind", end.sr.live, end.sr.stored,
		       expected.live, expected.stored, stock->sr.live, stock->sr.stored,
		       end.ear, end.reads ? "" : "; no reads");
	}
	expect(is_stock || cases, "the stock driver has never taken the chip");
}

/* The whole array takes too long for each case. Its other cells stay blank through all of them. */
static void find_strays(void)
{
	static __u8 cells[BLOCK], blank[SECTOR];
	__u32 at;

	memset(blank, 0xff, SECTOR);
	for (at = 0; at < size - BLOCK; at += SECTOR) {
		if (at % BLOCK == 0)
			must_read(array, cells, BLOCK, at);
		if (!memcmp(cells + at % BLOCK, blank, SECTOR) || is_watched(at))
			continue;

		notes.strays |= is_stock;
		if (!notes.strays) {
			printf("the sector at %#x has changed, and none under stock\n", at);
			worse++;
		}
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
	{ "registers", sweep_registers },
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
	choose_areas();
	fd = must_open(NOTES, O_RDWR | O_CREAT);
	if (!is_stock)
		must_read(fd, &notes, sizeof(notes), 0);

	sweeps[n].run();
	sim_control("clear_faults");
	sim_control("clear_violations");
	unbind();
	find_strays();

	if (is_stock)
		expect(!mtd_write(fd, &notes, sizeof(notes), 0), "cannot write " NOTES);
	else
		printf("# %u cases\n", cases);

	return !!worse;
}
