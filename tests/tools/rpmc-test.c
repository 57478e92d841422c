// SPDX-License-Identifier: GPL-2.0
/*
 * /dev/rpmc0, on a chip from the factory unless noted.
 *
 * rpmc-test frames|guards|unbind
 * rpmc-test race TRIES     counter 0 has a key bound; prints the successes
 * rpmc-test fuzz SEED STEPS
 */

#include <mtd/rpmc.h>
#include <sys/wait.h>

#include "common.h"

#include <kunit/rpmc-vectors.h>

#define RACERS	8

_Static_assert(sizeof(struct rpmc_info) == 32 && sizeof(struct rpmc_provision) == 48 &&
	       sizeof(struct rpmc_value) == 16 && sizeof(struct rpmc_frame) == 128 &&
	       sizeof(struct rpmc_key) == 32,
	       "the layout is a promise");

static int fd;

static int call(unsigned long request, void *arg)
{
	return ioctl(fd, request, arg) ? errno : 0;
}

#define gives(err, request, arg) \
	expect(call(request, arg) == (err), "line %d: %s", __LINE__, strerror(errno))

static struct rpmc_frame frame_of(const struct rpmc_vector *v)
{
	struct rpmc_frame arg = { .len = v->op1_len };

	memcpy(arg.frame, v->op1, sizeof(arg.frame));
	if (v->op1_len && !v->op1[1])
		arg.flags = v->op1[4] == 0xff ? RPMC_TEMPORARY : RPMC_PERMANENT;
	return arg;
}

/* The kernel holds no key here. What it refuses, the chip would have refused too. */
static void frames(void)
{
	const struct rpmc_vector *v;
	int ret, passed = 0;

	for (v = rpmc_sequence; v < rpmc_sequence + COUNT(rpmc_sequence); v++) {
		struct rpmc_frame arg = frame_of(v);

		if (v->reset)
			sim_control("power_cycle");
		if (!v->op1_len)
			continue;
		ret = call(RPMC_IOC_FRAME, &arg);
		expect(ret ? ret == EINVAL && v->op2[0] != 0x80 :
			     !memcmp(arg.reply, v->op2, v->op2_len), "%s", v->what);
		passed += !ret;
	}
	printf("%d\n", passed);
}

static void guards(void)
{
	struct rpmc_frame frame = frame_of(&rpmc_commands[0]);
	struct rpmc_provision key = { .key = { 1 } };
	struct rpmc_value value = {};
	struct rpmc_info info;

	gives(0, RPMC_IOC_INFO, &info);
	expect(info.num_counters == 4 && info.op1 == 0x9b && info.op2 == 0x96, "wrong info");
	gives(ENOTTY, _IO('M', 0x65), NULL);
	gives(EFAULT, RPMC_IOC_READ, NULL);

	for (key.flags = 0; key.flags < 8; key.flags++) {
		frame.flags = key.flags;
		if (key.flags == RPMC_PERMANENT)
			continue;
		gives(EINVAL, RPMC_IOC_PROVISION, &key);
		gives(EINVAL, RPMC_IOC_FRAME, &frame);
	}
	gives(EINVAL, RPMC_IOC_PROVISION,
	      &((struct rpmc_provision){ 4, RPMC_PERMANENT, { 1 }, {} }));
	gives(EINVAL, RPMC_IOC_PROVISION,
	      &((struct rpmc_provision){ 0, RPMC_PERMANENT, { 1 }, { 1 } }));
	for (int byte = 0; byte < 256; byte++) {
		struct rpmc_provision uniform = { .flags = RPMC_PERMANENT };
		struct rpmc_frame with_it = frame;

		memset(uniform.key, byte, RPMC_KEY_SIZE);
		gives(EINVAL, RPMC_IOC_PROVISION, &uniform);
		with_it.flags = RPMC_PERMANENT;
		memcpy(with_it.frame + 4, uniform.key, RPMC_KEY_SIZE);
		gives(EINVAL, RPMC_IOC_FRAME, &with_it);
	}
	gives(EINVAL, RPMC_IOC_READ, &((struct rpmc_value){ .flags = 1 }));
	gives(EINVAL, RPMC_IOC_INCREMENT, &((struct rpmc_value){ .reserved = 1 }));
	gives(ENOKEY, RPMC_IOC_READ, &value);
	gives(ENOKEY, RPMC_IOC_VERIFY, &((struct rpmc_key){ .serial = 1 }));
	gives(EINVAL, RPMC_IOC_VERIFY, &((struct rpmc_key){ .serial = 1, .flags = 1 }));
	gives(EINVAL, RPMC_IOC_VERIFY, &((struct rpmc_key){ .serial = 1, .counter = 4 }));
	gives(ENOKEY, RPMC_IOC_BIND, &((struct rpmc_key){ .serial = 1 }));
	gives(EINVAL, RPMC_IOC_BIND, &((struct rpmc_key){ .serial = -1 }));
	gives(EINVAL, RPMC_IOC_BIND, &((struct rpmc_key){ .counter = 4 }));
	gives(0, RPMC_IOC_BIND, &((struct rpmc_key){}));
	gives(EINVAL, RPMC_IOC_PROVISION_KEY,
	      &((struct rpmc_key){ .serial = 1, .reserved = { 1 } }));
	gives(EOVERFLOW, RPMC_IOC_FRAME,
	      &((struct rpmc_frame){ .len = 40,
				     .frame = { 0x9b, 2, 0, 0, 0xff, 0xff, 0xff, 0xff } }));
	gives(EINVAL, RPMC_IOC_FRAME, &((struct rpmc_frame){ .len = 40, .frame = { 0x02, 2 } }));

	expect(!setuid(65534), "cannot drop privileges");
	key.flags = RPMC_PERMANENT;
	frame.flags = RPMC_PERMANENT;
	gives(EPERM, RPMC_IOC_PROVISION, &key);
	gives(EPERM, RPMC_IOC_FRAME, &frame);
	gives(EPERM, RPMC_IOC_BIND, &((struct rpmc_key){}));
	gives(EPERM, RPMC_IOC_INCREMENT, &value);
	gives(EPERM, RPMC_IOC_FRAME, &((struct rpmc_frame){ .len = 40, .frame = { 0x9b, 2 } }));
}

static void unbind(void)
{
	struct rpmc_frame frame = frame_of(&rpmc_commands[0]);
	struct rpmc_value value = {};
	struct rpmc_info info;

	rebind();
	gives(ENODEV, RPMC_IOC_INFO, &info);
	gives(ENODEV, RPMC_IOC_READ, &value);
	gives(ENODEV, RPMC_IOC_INCREMENT, &value);
	gives(ENODEV, RPMC_IOC_FRAME, &frame);
}

static int racer(__u32 tries)
{
	int ret, won = 0;

	while (tries--) {
		struct rpmc_value arg = {};

		gives(0, RPMC_IOC_READ, &arg);
		ret = call(RPMC_IOC_INCREMENT, &arg);
		expect(!ret || ret == ESTALE, "increment: %s", strerror(ret));
		won += !ret;
	}
	return won;
}

static void race(__u32 tries)
{
	int i, status, won, total = 0, results[2];

	expect(!pipe(results), "no pipe");
	for (i = 0; i < RACERS; i++) {
		if (fork())
			continue;
		won = racer(tries);
		exit(write(results[1], &won, sizeof(won)) < 0);
	}
	for (i = 0; i < RACERS; i++) {
		expect(wait(&status) > 0 && !status && read(results[0], &won, sizeof(won)) > 0,
		       "a racer failed");
		total += won;
	}
	printf("%d\n", total);
}

/* Good arguments with a few bytes changed get further than noise does. */
static void fuzz(__u64 seed, __u32 steps)
{
	static const unsigned long requests[] = {
		RPMC_IOC_INFO, RPMC_IOC_PROVISION, RPMC_IOC_READ, RPMC_IOC_INCREMENT,
		RPMC_IOC_FRAME, RPMC_IOC_FRAME, RPMC_IOC_PROVISION_KEY, RPMC_IOC_VERIFY,
		RPMC_IOC_BIND,
	};
	char path[64], text[24] = "";
	int i, accepted = 0;

	while (steps--) {
		unsigned long request = requests[random_below(&seed, COUNT(requests))];
		struct rpmc_frame arg = {};

		if (request == RPMC_IOC_FRAME)
			arg = frame_of(&rpmc_commands[random_below(&seed, COUNT(rpmc_commands))]);
		for (i = random_below(&seed, 3); i; i--)
			((__u8 *)&arg)[random_below(&seed, _IOC_SIZE(request))] ^=
				1 << random_below(&seed, 8);
		if (!random_below(&seed, 16))
			request ^= 1UL << random_below(&seed, 30);
		accepted += !call(request, &arg);

		snprintf(path, sizeof(path), "/sys/class/rpmc/rpmc0/counter%u/%s",
			 random_below(&seed, 4), steps % 2 ? "key" : "increment");
		for (i = 0; i < 23; i++)
			text[i] = "0123456789x- +\n\0\0\0\0"[random_below(&seed, 20)];
		put_text(path, text);
	}
	expect(accepted, "no call was accepted");
}

int main(int argc, char **argv)
{
	fd = must_open("/dev/rpmc0", O_RDWR);
	if (argc == 2 && !strcmp(argv[1], "frames"))
		frames();
	else if (argc == 2 && !strcmp(argv[1], "guards"))
		guards();
	else if (argc == 2 && !strcmp(argv[1], "unbind"))
		unbind();
	else if (argc == 3 && !strcmp(argv[1], "race"))
		race(number(argv[2]));
	else if (argc == 4 && !strcmp(argv[1], "fuzz"))
		fuzz(number(argv[2]), number(argv[3]));
	else
		errx(2, "usage: rpmc-test frames|guards|unbind|race TRIES|fuzz SEED STEPS");
	return 0;
}
