// SPDX-License-Identifier: GPL-2.0
/* The last unlock of each living process, by which its next lock is judged. */

#include <linux/pid.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "w25.h"

struct w25_unlocker {
	struct list_head node;
	struct pid *process;
	struct w25_unlock unlock;
};

/* Forget the processes that have ended, or @all. */
void w25_forget_unlockers(struct w25 *w25, bool all)
{
	struct w25_unlocker *each, *next;

	list_for_each_entry_safe(each, next, &w25->unlockers, node) {
		if (!all && pid_has_task(each->process, PIDTYPE_TGID))
			continue;

		list_del(&each->node);
		put_pid(each->process);
		kfree(each);
	}
}

static struct w25_unlock *w25_add_unlocker(struct w25 *w25)
{
	/* Reclaim must not write to a file system on this chip, whose lock is held. */
	struct w25_unlocker *unlocker = kzalloc(sizeof(*unlocker), GFP_NOIO);

	if (!unlocker)
		return NULL;

	unlocker->process = get_pid(task_tgid(current));
	list_add(&unlocker->node, &w25->unlockers);

	return &unlocker->unlock;
}

/* Return: the calling process's record, which starts empty; NULL if there is no memory. */
struct w25_unlock *w25_last_unlock(struct w25 *w25)
{
	struct w25_unlocker *each;

	w25_forget_unlockers(w25, false);
	list_for_each_entry(each, &w25->unlockers, node)
		if (each->process == task_tgid(current))
			return &each->unlock;

	return w25_add_unlocker(w25);
}
