// SPDX-License-Identifier: GPL-2.0
/*
 * bench-pairs pairs|priorities|readers...: measure tasks that share /dev/mtd0.
 * Prints "key value" lines, times in ns.
 */

#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "common.h"

#define MAX_NEIGHBOURS	3

/**
 * struct task - a kind of request
 * @name: starts as timed_request() wants it
 * @len: its size
 * @count: how many are timed beside a neighbour
 * @batch: how many make a piece of work
 * @alone_ns: how long one takes without a neighbour
 */
struct task {
	const char *name;
	__u32 len;
	__u32 count;
	__u32 batch;
	__u64 alone_ns;
};

/* Both drivers erase 16 KiB with the same four commands. */
static struct task tasks[] = {
	{ "read_small", 4 * KIB, 4, 256, 0 }, { "read_large", MIB, 1, 2, 0 },
	{ "write_small", 256, 4, 64, 0 }, { "write_large", 64 * KIB, 1, 1, 0 },
	{ "erase_small", 4 * KIB, 2, 2, 0 }, { "erase_large", 16 * KIB, 1, 1, 0 },
};

enum { READ_SMALL, READ_LARGE, WRITE_SMALL, WRITE_LARGE, ERASE_SMALL, ERASE_LARGE };

/* What the neighbours of the measured task share with it. */
static struct shared {
	bool stop;
	__u64 begun;
	__u64 requests;
	__u64 worst_ns[MAX_NEIGHBOURS];
} *shared;

static unsigned int neighbours;
static __u32 size;
static __u8 *buf;

static __u64 request(int fd, const struct task *task, __u32 start)
{
	return timed_request(fd, *task->name, buf, start, task->len);
}

/*
 * Start a process that repeats @task in the upper half, @count times or else until it is
 * stopped. Without a task, it only computes.
 */
static void start_neighbour(const struct task *task, __u32 count, __u32 pause_us, int nice)
{
	__u64 *worst = &shared->worst_ns[neighbours++], ns;
	pid_t pid;
	int fd;

	fflush(stdout);
	pid = fork();
	expect(pid >= 0, "cannot fork");
	if (pid)
		return;

	fd = must_open("/dev/mtd0", O_RDWR);
	expect(!setpriority(PRIO_PROCESS, 0, nice), "cannot set the priority");
	/* Page faults are not the driver's time. */
	pattern(buf, 1, 0, task ? task->len : 0);
	__atomic_store_n(&shared->begun, now_ns(), __ATOMIC_SEQ_CST);
	while (count ? shared->requests < count :
	       !__atomic_load_n(&shared->stop, __ATOMIC_SEQ_CST)) {
		if (!task)
			continue;
		ns = request(fd, task, size / 2);
		*worst = ns > *worst ? ns : *worst;
		shared->requests++;
		if (pause_us)
			usleep(pause_us);
	}
	_exit(0);
}

/* Return: what the neighbours have left. */
static struct shared stop_neighbours(void)
{
	struct shared result;
	int status;

	__atomic_store_n(&shared->stop, true, __ATOMIC_SEQ_CST);
	for (; neighbours; neighbours--)
		expect(wait(&status) > 0 && !status, "a neighbour has failed");
	result = *shared;
	memset(shared, 0, sizeof(*shared));

	return result;
}

static void await_neighbour(const struct task *task)
{
	pattern(buf, 1, 0, task->len);
	while (!__atomic_load_n(&shared->begun, __ATOMIC_SEQ_CST))
		usleep(100);
}

/*
 * The measured task is due a third of the way into a request of one that never pauses.
 * Its time counts from then, as a driver that polls may keep it from the processor.
 */
static __u64 beside(int fd, const struct task *task, const struct task *other)
{
	__u64 due, ns;
	__u32 n;

	start_neighbour(other, 0, 0, 0);
	await_neighbour(task);
	due = now_ns() + other->alone_ns / 3;
	usleep(other->alone_ns / 3000);
	for (n = 0; n < task->count; n++)
		request(fd, task, 0);
	ns = now_ns() - due;
	stop_neighbours();

	return ns;
}

static __u64 together(int fd, const struct task *task, const struct task *other)
{
	__u64 begun;
	__u32 n;

	start_neighbour(other, other->batch, 0, 0);
	await_neighbour(task);
	for (n = 0; n < task->batch; n++)
		request(fd, task, 0);
	begun = stop_neighbours().begun;

	return now_ns() - begun;
}

static void pairs(int fd)
{
	struct task *a, *b;

	for (a = tasks; a < tasks + COUNT(tasks); a++)
		a->alone_ns = request(fd, a, 0);

	for (a = tasks; a < tasks + COUNT(tasks); a++) {
		for (b = tasks; b < tasks + COUNT(tasks); b++) {
			figure(beside(fd, a, b), "%s_beside_%s", a->name, b->name);
			if (b >= a)
				figure(together(fd, a, b), "%s_and_%s", a->name, b->name);
		}
	}
}

/* Beside a process that only computes, and a reader at nice 19. */
static void on_a_busy_processor(int fd, const struct task *task, bool real_time)
{
	struct sched_param priority = { real_time };

	start_neighbour(NULL, 0, 0, 0);
	start_neighbour(&tasks[READ_SMALL], 0, 0, 19);
	usleep(20000);
	expect(!sched_setscheduler(0, real_time ? SCHED_FIFO : SCHED_OTHER, &priority),
	       "cannot set the policy");
	figure(request(fd, task, 0), "%s_%s", task->name, real_time ? "real_time" : "busy");
	priority.sched_priority = 0;
	sched_setscheduler(0, SCHED_OTHER, &priority);
	stop_neighbours();
}

static void priorities(int fd)
{
	on_a_busy_processor(fd, &tasks[WRITE_LARGE], true);
	on_a_busy_processor(fd, &tasks[ERASE_LARGE], true);
	on_a_busy_processor(fd, &tasks[WRITE_LARGE], false);
	on_a_busy_processor(fd, &tasks[ERASE_LARGE], false);
}

/* The slowest of the small reads that @count processes make, with about that pause. */
static void readers_beside(int fd, const struct task *task, unsigned int count, __u32 pause_us)
{
	struct shared result;
	__u64 worst = 0;
	unsigned int n;

	for (n = 0; n < count; n++)
		start_neighbour(&tasks[READ_SMALL], 0, pause_us + pause_us / 57 * n, 0);
	pattern(buf, 1, 0, task->len);
	usleep(20000);
	memset(shared->worst_ns, 0, sizeof(shared->worst_ns));
	request(fd, task, 0);
	result = stop_neighbours();
	for (n = 0; n < count; n++)
		worst = result.worst_ns[n] > worst ? result.worst_ns[n] : worst;
	figure(worst, "%u_readers_%u_in_%s", count, pause_us, task->name);
}

static void readers(int fd)
{
	static const struct task erase = { .name = "erase", .len = 256 * KIB };
	static const struct task write = { .name = "write", .len = 256 * KIB };

	readers_beside(fd, &erase, 1, 10000);
	readers_beside(fd, &erase, MAX_NEIGHBOURS, 10000);
	readers_beside(fd, &erase, MAX_NEIGHBOURS, 1000);
	readers_beside(fd, &write, MAX_NEIGHBOURS, 10000);
}

int main(int argc, char **argv)
{
	int fd = must_open("/dev/mtd0", O_RDWR), array = must_open(SIM "array", O_WRONLY), i;
	struct mtd_info_user info;

	expect(!ioctl(fd, MEMGETINFO, &info), "no MTD");
	size = info.size;
	if (size < 2 * MIB)
		tasks[READ_LARGE].len = size / 2;
	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		      -1, 0);
	expect(shared != MAP_FAILED, "out of memory");
	buf = must_alloc(MIB);
	pattern(buf, 1, 0, MIB);
	expect(!mtd_write(array, buf, tasks[READ_LARGE].len, 0) &&
	       !mtd_write(array, buf, tasks[READ_LARGE].len, size / 2), "cannot write the array");

	for (i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "pairs"))
			pairs(fd);
		else if (!strcmp(argv[i], "priorities"))
			priorities(fd);
		else if (!strcmp(argv[i], "readers"))
			readers(fd);
		else
			errx(2, "no measure '%s'", argv[i]);
	}

	return 0;
}
