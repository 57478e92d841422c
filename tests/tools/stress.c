// SPDX-License-Identifier: GPL-2.0
/*
 * stress SEED ROUNDS: readers, writers and erasers at once on /dev/mtd0.
 *
 * The model is a copy of eight blocks around the middle of the chip. A thread
 * holds a block's lock while it works there, so every read has one right answer.
 */

#include <pthread.h>

#include "common.h"

#define BLOCK	(64 * KIB)
#define BLOCKS	8
#define THREADS	6

static pthread_mutex_t locks[BLOCKS];
static __u8 model[BLOCKS * BLOCK];
static __u32 base, erase_size, seed, rounds;
static int mtd, erasers = 2;

static void step(__u64 *random, int role)
{
	__u32 i, n = random_below(random, BLOCKS), unit = role == 0 ? erase_size : 1;
	__u32 at = random_below(random, BLOCK / unit) * unit;
	__u32 len = unit * (1 + random_below(random, role == 0 ? 16 : role == 1 ? 700 : 9000));
	__u8 buf[9000];

	len = len < BLOCK - at ? len : BLOCK - at;
	at += n * BLOCK;
	if (pthread_mutex_trylock(&locks[n]))
		return;

	if (role == 0) {
		expect(!mtd_range(mtd, MEMERASE, base + at, len), "erase: %s", strerror(errno));
		memset(model + at, 0xff, len);
	} else if (role == 1) {
		pattern(buf, 1 + random_below(random, 999), at, len);
		expect(!mtd_write(mtd, buf, len, base + at), "write: %s", strerror(errno));
		for (i = 0; i < len; i++)
			model[at + i] &= buf[i];
	} else {
		must_read(mtd, buf, len, base + at);
		expect(!memcmp(buf, model + at, len), "wrong data at %#x+%#x", base + at, len);
	}
	pthread_mutex_unlock(&locks[n]);
}

static void *work(void *arg)
{
	int id = (long)arg, role = id % 3;
	__u64 random = (__u64)seed << 8 | id;
	__u32 round;

	for (round = 0; role ? __atomic_load_n(&erasers, __ATOMIC_RELAXED) : round < rounds;
	     round++) {
		step(&random, role);
		usleep(random_below(&random, 3000));
	}
	if (!role)
		__atomic_fetch_sub(&erasers, 1, __ATOMIC_RELAXED);
	return NULL;
}

int main(int argc, char **argv)
{
	int array = must_open(SIM "array", O_RDWR);
	static __u8 cells[sizeof(model)];
	pthread_t threads[THREADS];
	struct mtd_info_user info;
	long i;

	expect(argc == 3, "usage: stress SEED ROUNDS");
	seed = number(argv[1]);
	rounds = number(argv[2]);
	mtd = must_open("/dev/mtd0", O_RDWR);
	expect(!ioctl(mtd, MEMGETINFO, &info), "no MTD");
	base = (info.size - sizeof(model)) / 2;
	erase_size = info.erasesize;

	pattern(model, seed, base, sizeof(model));
	expect(!mtd_write(array, model, sizeof(model), base), "cannot write the array");
	for (i = 0; i < THREADS; i++)
		expect(!pthread_create(&threads[i], NULL, work, (void *)i), "no thread");
	for (i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);

	must_read(array, cells, sizeof(cells), base);
	expect(!memcmp(cells, model, sizeof(model)), "the cells differ from the model");
	return 0;
}
