// SPDX-License-Identifier: GPL-2.0
/* w25ctl rpmc */

#include <fcntl.h>
#include <linux/keyctl.h>
#include <mtd/rpmc.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "w25ctl.h"

#define ROW	"%-7s  %-9s  %s"

static const char *name;
static __u32 num_counters;

static _Noreturn void refused(int err)
{
	static const struct {
		int err;
		enum status status;
		const char *text;
	} causes[] = {
		{ ENOKEY, STATUS_KEY, "no key is bound, or it is gone; see 'rpmc bind'" },
		{ EKEYREJECTED, STATUS_KEY, "the chip rejects this key" },
		{ EKEYREVOKED, STATUS_KEY, "the key has been revoked" },
		{ EKEYEXPIRED, STATUS_KEY, "the key has expired" },
		{ EINVAL, STATUS_KEY,
		  "a key must be a logon, encrypted or trusted one of 32 bytes, named rpmc:..." },
		{ ENODATA, STATUS_KEY, "the counter is blank; see 'rpmc provision'" },
		{ EEXIST, STATUS_KEY, "the counter has a permanent key already" },
		{ ESTALE, STATUS_STALE, "the counter does not hold that value" },
		{ EOVERFLOW, STATUS_STALE, "the counter cannot go beyond 4294967295" },
		{ EBADMSG, STATUS_UNVERIFIED, "the chip's reply was forged or damaged" },
		{ EPERM, STATUS_DENIED, "this needs root" },
		{ EACCES, STATUS_DENIED, "permission denied" },
		{ ETIMEDOUT, STATUS_FAILED,
		  "the chip stays busy; read the counter before you retry" },
		{ EREMOTEIO, STATUS_FAILED, "the chip reports a fatal error" },
	};
	size_t i;

	for (i = 0; i < sizeof(causes) / sizeof(*causes); i++)
		if (causes[i].err == err)
			fail(causes[i].status, "%s", causes[i].text);

	fail(STATUS_FAILED, "%s: %s", name, strerror(err));
}

/* Only the driver knows the cause, and an older one does not tell. */
static _Noreturn void no_counters(void)
{
	static const char * const causes[][2] = {
		{ "absent", "this chip lists none in its SFDP, or that could not be read" },
		{ "controller", "the chip has them, but its controller cannot carry their frames" },
		{ "disabled", "the kernel was built without CONFIG_MTD_SPI_NOR_RPMC" },
		{ "failed", "setting them up failed; see the kernel log" },
	};
	const char *word = read_attr("w25/rpmc") ?: "";
	size_t i;

	for (i = 0; i < sizeof(causes) / sizeof(*causes); i++)
		if (!strcmp(causes[i][0], word))
			fail(STATUS_IMPOSSIBLE, "no RPMC counters: %s", causes[i][1]);

	fail(STATUS_IMPOSSIBLE, "no RPMC counters were set up; the kernel log may say why");
}

static void find_counters(void)
{
	name = counter_device();
	if (!name)
		no_counters();

	num_counters = parse_number(read_attr("rpmc/%s/num_counters", name) ?: "", "a count");
}

static __u32 find_counter(const char *text)
{
	__u32 counter = parse_number(text, "a counter's number");

	find_counters();
	if (counter >= num_counters)
		fail(STATUS_USAGE, "the counters are 0 to %u", num_counters - 1);

	return counter;
}

/* Return: 0 or an errno. */
static int call(unsigned long request, void *arg)
{
	char path[48];
	int fd, ret;

	snprintf(path, sizeof(path), "/dev/%s", name);
	fd = open(path, request == RPMC_IOC_READ ? O_RDONLY : O_RDWR);
	if (fd < 0)
		return errno;

	ret = ioctl(fd, request, arg) ? errno : 0;
	close(fd);

	return ret;
}

static const char *state_of(__u32 counter)
{
	return read_attr("rpmc/%s/counter%u/state", name, counter) ?: "gone";
}

static void show_state(__u32 counter)
{
	out_number("counter", counter);
	out_text("state", "%s", state_of(counter));
}

/* Return: why there is no @value, or NULL. */
static const char *try_read(__u32 counter, __u32 *value)
{
	struct rpmc_value arg = { .counter = counter };
	int ret = call(RPMC_IOC_READ, &arg);

	*value = arg.value;
	if (ret == ENOKEY)
		return "no key is bound";

	return ret ? strerror(ret) : NULL;
}

static void status(char **args)
{
	__u32 counter, value;
	const char *why;

	(void)args;
	find_counters();
	out_text("device", "%s", name);
	out_open("counters", '[');
	for (counter = 0; counter < num_counters; counter++) {
		out_open(NULL, '{');
		show_state(counter);
		why = try_read(counter, &value);
		if (why)
			out_text("no_value", "%s", why);
		else
			out_number("value", value);
		out_close();
	}
	out_close();
}

static void list(char **args)
{
	char number[12], digits[12];
	__u32 counter, value;
	const char *why;

	if (options.json) {
		status(args);
		return;
	}

	find_counters();
	out_text(NULL, ROW, "COUNTER", "STATE", "VALUE");
	for (counter = 0; counter < num_counters; counter++) {
		const char *state = state_of(counter);

		why = try_read(counter, &value);
		sprintf(number, "%u", counter);
		sprintf(digits, "%u", value);
		out_text(NULL, ROW, number, state, why ?: digits);
	}
}

static void get_key(__u8 *key)
{
	if (options.temporary)
		memset(key, 0xff, RPMC_KEY_SIZE);
	else
		read_key_file(options.key_file, key);
}

/* Only here: a key that is in a chip already must still bind, however weak. */
static void check_new_key(const __u8 *key)
{
	const char *weakness = key_weakness(key);

	if (key[0] == 0xff && !memcmp(key, key + 1, RPMC_KEY_SIZE - 1))
		fail(STATUS_KEY,
		     "a key of all FFh is the public one and never permanent; use --temporary");
	if (weakness && !options.force)
		fail(STATUS_NEEDS_FORCE,
		     "this is no random key (%s), and it can never be changed; take 32 bytes of /dev/urandom, or add --force",
		     weakness);
}

static void provision(char **args)
{
	struct rpmc_provision arg = { .counter = find_counter(*args) };
	int ret;

	if (options.temporary ? options.permanent || options.key_file : !options.key_file)
		fail(STATUS_USAGE, "give either --key-file FILE --permanent, or --temporary");
	if (!options.temporary && !options.permanent)
		fail(STATUS_NEEDS_FORCE, "a root key can never be changed; add --permanent");

	arg.flags = options.temporary ? RPMC_TEMPORARY : RPMC_PERMANENT;
	get_key(arg.key);
	if (options.permanent)
		check_new_key(arg.key);
	ret = call(RPMC_IOC_PROVISION, &arg);
	explicit_bzero(arg.key, sizeof(arg.key));
	if (ret == ENODATA)
		fail(STATUS_KEY, "the chip refused the root key");
	if (ret)
		refused(ret);

	show_state(arg.counter);
}

/* Into this process's own keyring first, where it cannot replace the key in use. */
static long add_key(__u32 counter)
{
	char description[64];
	__u8 key[RPMC_KEY_SIZE] = {};
	long serial;

	snprintf(description, sizeof(description), "rpmc:%s-counter%u", name, counter);
	get_key(key);
	serial = syscall(SYS_add_key, "logon", description, key, sizeof(key),
			 KEY_SPEC_PROCESS_KEYRING);
	explicit_bzero(key, sizeof(key));
	if (serial < 0)
		fail(STATUS_FAILED, "cannot add the key: %s", strerror(errno));

	return serial;
}

static void bind_key(char **args)
{
	__u32 counter = find_counter(*args), serial;
	char text[16];
	int ret;

	if (!!options.key_file + !!options.key_id + options.temporary != 1)
		fail(STATUS_USAGE, "give one of --key-file FILE, --key-id SERIAL and --temporary");

	if (options.key_id)
		serial = parse_number(options.key_id, "a key's serial");
	else
		serial = add_key(counter);
	snprintf(text, sizeof(text), "%u", serial);
	ret = write_attr(text, "rpmc/%s/counter%u/key", name, counter);
	if (ret)
		refused(ret);

	if (!options.key_id && syscall(SYS_keyctl, KEYCTL_LINK, serial, KEY_SPEC_USER_KEYRING))
		fail(STATUS_FAILED, "the key is bound, but not in the user keyring: %s",
		     strerror(errno));
	out_number("counter", counter);
	out_number("key_id", serial);
}

/* Read, or with a second argument increment. People and scripts get the bare number. */
static void read_or_increment(char **args)
{
	struct rpmc_value arg = { .counter = find_counter(args[0]) };
	int ret;

	if (args[1])
		arg.value = parse_number(args[1], "a counter's value");
	ret = call(args[1] ? RPMC_IOC_INCREMENT : RPMC_IOC_READ, &arg);
	if (ret)
		refused(ret);

	if (options.json)
		out_number("counter", arg.counter);
	out_number(options.json ? "value" : NULL, arg.value);
}

void rpmc_command(char **args)
{
	static const struct command commands[] = {
		{ "status", 0, 0, 0, status },
		{ "list", 0, 0, 0, list },
		{ "provision", 1, 1, OPT_KEY_FILE | OPT_PERMANENT | OPT_TEMPORARY | OPT_FORCE,
		  provision },
		{ "bind", 1, 1, OPT_KEY_FILE | OPT_KEY_ID | OPT_TEMPORARY, bind_key },
		{ "read", 1, 1, 0, read_or_increment },
		{ "increment", 2, 2, 0, read_or_increment },
		{}
	};

	dispatch(commands, args);
}
