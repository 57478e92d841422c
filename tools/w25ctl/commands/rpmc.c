// SPDX-License-Identifier: GPL-2.0
/* w25ctl rpmc */

#include <fcntl.h>
#include <mtd/rpmc.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "commands.h"

#define ROW	"%-7s  %-11s  %s"
/* At the rated pace, so many increments take minutes. */
#define LARGEST_STEP	32

static const char *name;
static __u32 num_counters;

/* @advice is added to the message. */
static _Noreturn void refused_with(int err, const char *advice)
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
		  "a key must be logon, encrypted or trusted: 32 random bytes, named rpmc:..." },
		{ ENODATA, STATUS_KEY, "the counter is blank; see 'rpmc provision'" },
		{ ESTALE, STATUS_STALE, "the counter does not hold that value" },
		{ EOVERFLOW, STATUS_STALE, "the counter cannot go beyond 4294967295" },
		{ EBADMSG, STATUS_UNVERIFIED, "the chip's reply was forged or damaged" },
		{ EPERM, STATUS_DENIED, "this needs root" },
		{ EACCES, STATUS_DENIED, "permission denied" },
		{ ENOTTY, STATUS_IMPOSSIBLE, "the driver is older than w25ctl, and lacks this" },
		{ ETIMEDOUT, STATUS_FAILED, "the chip stays busy" },
		{ ENXIO, STATUS_FAILED, "the chip does not answer" },
		{ EIO, STATUS_FAILED, "the bus has failed; can the controller send 64 bytes?" },
		{ EREMOTEIO, STATUS_FAILED, "the chip reports a fatal error" },
	};
	size_t i;

	if (err == ENOKEY && options.key_id)
		fail(STATUS_KEY, "no key has the serial %s%s", options.key_id, advice);
	for (i = 0; i < sizeof(causes) / sizeof(*causes); i++)
		if (causes[i].err == err)
			fail(causes[i].status, "%s%s", causes[i].text, advice);

	fail(STATUS_FAILED, "%s: %s%s", name, strerror(err), advice);
}

static _Noreturn void refused(int err)
{
	refused_with(err, "");
}

/* Whether a call that has failed with @err may have changed the chip. */
static bool is_in_doubt(int err)
{
	static const int harmless[] = {
		ENOKEY, EKEYREVOKED, EKEYEXPIRED, EINVAL, ESTALE, EOVERFLOW, EPERM, EACCES, ENOTTY,
		ENOENT,
	};

	for (size_t i = 0; i < sizeof(harmless) / sizeof(*harmless); i++)
		if (harmless[i] == err)
			return false;

	return true;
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
	accept_counters();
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
	fd = open(path, request == RPMC_IOC_READ || request == RPMC_IOC_VERIFY ? O_RDONLY : O_RDWR);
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

void rpmc_status_command(char **args)
{
	const char *why, *interval;
	__u32 counter, value;

	(void)args;
	find_counters();
	out_text("device", "%s", name);
	interval = read_attr("rpmc/%s/update_interval_s", name);
	if (interval)
		out_number("update_interval_s", parse_number(interval, "a time"));
	out_open("counters", '[');
	for (counter = 0; counter < num_counters; counter++) {
		out_open(NULL, '{');
		out_number("counter", counter);
		out_text("state", "%s", state_of(counter));
		why = try_read(counter, &value);
		if (why)
			out_text("no_value", "%s", why);
		else
			out_number("value", value);
		out_close();
	}
	out_close();
}

void rpmc_list_command(char **args)
{
	char number[12], digits[12];
	__u32 counter, value;
	const char *why;

	if (options.json) {
		rpmc_status_command(args);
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

	if (is_blank(key, RPMC_KEY_SIZE))
		fail(STATUS_KEY,
		     "a key of all FFh is the public one and never permanent; use --temporary");
	if (!is_varied(key, RPMC_KEY_SIZE))
		fail(STATUS_KEY, "the key's bytes are all the same; take 32 of /dev/urandom");
	if (weakness && !options.force)
		fail(STATUS_NEEDS_FORCE,
		     "this is no random key (%s), and it can never be changed; take 32 bytes of /dev/urandom, or add --force",
		     weakness);
}

void rpmc_new_key_command(char **args)
{
	make_key_file(*args);
	out_text("key_file", "%s", *args);
}

static void refuse_if_traced(void)
{
	const char *traces = read_attr("rpmc/%s/traced_by", name);

	if (traces && *traces)
		fail(STATUS_DENIED,
		     "the tracepoint %.*s is on, and could record the key; switch it off. Nothing was written",
		     (int)strcspn(traces, "\n"), traces);
}

static const char *key_description(__u32 counter)
{
	static char text[64];

	snprintf(text, sizeof(text), "rpmc:%s-counter%u", name, counter);

	return text;
}

/* For a counter that has a permanent key: say whether it is the one with @serial. */
static _Noreturn void is_provisioned(__u32 counter, __u32 serial)
{
	struct rpmc_key arg = { .counter = counter, .serial = serial };
	int ret = call(RPMC_IOC_VERIFY, &arg);

	if (ret && ret != EKEYREJECTED)
		refused_with(ret, "; the counter has a permanent key already");

	out_number("counter", counter);
	out_text("state", "provisioned");
	out_text("key", ret ? "rejected" : "verified");
	fail_with_result(STATUS_KEY, "the counter has a permanent key already: %s",
			 ret ? "another one" : "this one");
}

static int provision_from_file(__u32 counter)
{
	struct rpmc_provision arg = { .counter = counter };
	long serial = 0;
	int ret;

	arg.flags = options.temporary ? RPMC_TEMPORARY : RPMC_PERMANENT;
	get_key(arg.key);
	if (options.permanent) {
		check_new_key(arg.key);
		flush_key_file(options.key_file);
		refuse_if_traced();
	}
	ret = call(RPMC_IOC_PROVISION, &arg);
	if (ret == EEXIST)
		serial = add_root_key(key_description(counter), arg.key);
	explicit_bzero(arg.key, sizeof(arg.key));
	if (serial)
		is_provisioned(counter, serial);

	return ret;
}

static int provision_from_keyring(__u32 counter)
{
	struct rpmc_key arg = { .counter = counter, .flags = RPMC_PERMANENT };
	int ret;

	arg.serial = parse_number(options.key_id, "a key's serial");
	refuse_if_traced();
	ret = call(RPMC_IOC_PROVISION_KEY, &arg);
	if (ret == EEXIST)
		is_provisioned(counter, arg.serial);

	return ret;
}

static _Noreturn void provisioning_failed(__u32 counter, int err)
{
	char verify[PATH_MAX], advice[PATH_MAX + 128] = "";

	snprintf(verify, sizeof(verify), "'w25ctl rpmc verify %u --key-%s %s'", counter,
		 options.key_id ? "id" : "file", options.key_id ?: options.key_file ?: "");
	if (options.temporary)
		*advice = '\0';
	else if (is_in_doubt(err))
		sprintf(advice, "; the key may have been written, so keep it, and run %s", verify);
	else
		strcpy(advice, "; nothing was written");

	if (err == ENODATA)
		fail(STATUS_KEY, "the chip refused the root key%s", advice);
	refused_with(err, advice);
}

void rpmc_provision_command(char **args)
{
	__u32 counter = find_counter(*args);
	int ret;

	if (!!options.key_file + !!options.key_id + options.temporary != 1 ||
	    (options.temporary && options.permanent))
		fail(STATUS_USAGE,
		     "give --key-file FILE --permanent, --key-id SERIAL --permanent, or --temporary");
	if (!options.temporary && !options.permanent)
		fail(STATUS_NEEDS_FORCE, "a root key can never be changed; add --permanent");

	ret = options.key_id ? provision_from_keyring(counter) : provision_from_file(counter);
	if (ret)
		provisioning_failed(counter, ret);

	/* The driver has verified the key, and asking the chip again could only fail. */
	out_number("counter", counter);
	out_text("state", options.temporary ? "temporary" : "provisioned");
}

/* Return: the serial of the key that the options name. */
static __u32 given_key(__u32 counter)
{
	__u8 key[RPMC_KEY_SIZE] = {};
	long serial;

	if (!!options.key_file + !!options.key_id + options.temporary != 1)
		fail(STATUS_USAGE, "give one of --key-file FILE, --key-id SERIAL and --temporary");
	if (options.key_id)
		return parse_number(options.key_id, "a key's serial");

	get_key(key);
	serial = add_root_key(key_description(counter), key);
	explicit_bzero(key, sizeof(key));

	return serial;
}

void rpmc_verify_command(char **args)
{
	struct rpmc_key arg = { .counter = find_counter(*args) };
	int ret;

	arg.serial = given_key(arg.counter);
	ret = call(RPMC_IOC_VERIFY, &arg);
	if (ret)
		refused(ret);

	out_number("counter", arg.counter);
	out_text("key", "verified");
	out_number("value", arg.value);
}

static void set_key(__u32 counter, __u32 serial)
{
	char text[16];
	int ret;

	snprintf(text, sizeof(text), "%u", serial);
	ret = write_attr(text, "rpmc/%s/counter%u/key", name, counter);
	if (ret)
		refused(ret);

	out_number("counter", counter);
	out_number("key_id", serial);
}

void rpmc_bind_command(char **args)
{
	__u32 counter = find_counter(*args), serial = given_key(counter);

	set_key(counter, serial);
	if (!options.key_id)
		keep_root_key(serial);
}

void rpmc_unbind_command(char **args)
{
	__u32 counter = find_counter(*args);
	long serial = atol(read_attr("rpmc/%s/counter%u/key", name, counter) ?: "");

	set_key(counter, 0);
	drop_root_keys(serial, key_description(counter));
}

/* People and scripts get the bare number. */
static void show_value(__u32 counter, __u32 value)
{
	if (options.json)
		out_number("counter", counter);
	out_number(options.json ? "value" : NULL, value);
}

static __u32 value_of(__u32 counter)
{
	struct rpmc_value arg = { .counter = counter };
	int ret = call(RPMC_IOC_READ, &arg);

	if (ret)
		refused(ret);

	return arg.value;
}

void rpmc_read_command(char **args)
{
	__u32 counter = find_counter(*args);

	show_value(counter, value_of(counter));
}

void rpmc_increment_command(char **args)
{
	struct rpmc_value arg = { .counter = find_counter(args[0]) };
	int ret;

	arg.value = parse_number(args[1], "a counter's value");
	ret = call(RPMC_IOC_INCREMENT, &arg);
	if (ret)
		refused_with(ret, is_in_doubt(ret) ? "; read the counter before you retry" : "");

	show_value(arg.counter, arg.value);
}

/* Each increment names the value before it, so no second updater can make it overshoot. */
void rpmc_advance_command(char **args)
{
	__u32 counter = find_counter(args[0]), goal = parse_number(args[1], "a counter's value");
	__u32 value = value_of(counter);

	if (value < goal && goal - value > LARGEST_STEP && !options.force)
		fail(STATUS_NEEDS_FORCE,
		     "from %u to %u is %u increments, which wear the chip and cannot be undone; add --force",
		     value, goal, goal - value);

	while (value < goal) {
		struct rpmc_value arg = { .counter = counter, .value = value };
		int ret = call(RPMC_IOC_INCREMENT, &arg);

		if (ret == ESTALE)
			arg.value = value_of(counter);
		if (ret && arg.value <= value)
			refused_with(ret, is_in_doubt(ret) ? "; run the command again" : "");
		value = arg.value;
	}
	if (value > goal)
		fail(STATUS_STALE, "the counter is at %u, beyond %u", value, goal);

	show_value(counter, value);
}
