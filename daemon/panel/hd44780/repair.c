#include "daemon/panel/hd44780/repair.h"

#include <limits.h>

#include "daemon/panel/hd44780/planner.h"
#include "daemon/panel/hd44780/sender.h"

/* How many repairs may be put off. Noise often shifts a display, and seldom changes those modes. */
enum { POSTPONED_SHIFT_MAX = 3, POSTPONED_MODES_MAX = 9 };

static void prepare(struct link *link, int wait)
{
	if (link->ops->prepare)
		link->ops->prepare(link, wait);
}

/* While the nibbles may be out of step, the busy flag would be read from the wrong one. */
static void set_aligned(struct link *link, bool is_aligned)
{
	link->is_aligned = is_aligned;
	link->busy_flag_timed_out = false;
}

static void set_modes(struct driver *driver, int index, enum resync_depth depth)
{
	/* With no function set before it, the command for the line count turns the display off. */
	bool has_function_set = link_can_carry(driver->link, OP_FUNCTION);
	uint8_t modes[RESYNC_MODES_MAX];
	int count = resync_modes(driver->profile, driver->link->eight_bit,
				 has_function_set ? depth : RESYNC_UNSEEN, modes);
	struct image *image = &driver->units[index].image;

	for (int i = 0; i < count; i++)
		sender_command(driver, index, modes[i]);
	image->address = UNKNOWN;
	image->control = UNKNOWN;
	/* At once, as a full resync may have turned the display off. */
	sender_switch_light(driver, index);
	if (depth == RESYNC_FULL && resync_leaves_modes(driver->profile) && driver->has_picture)
		sender_command(driver, index, image_control_for(&driver->units[index].picture));
}

static void go_home(struct driver *driver, int index, enum resync_depth depth)
{
	struct image *image = &driver->units[index].image;
	bool has_home = link_can_carry(driver->link, OP_HOME);
	uint8_t command = has_home ? OP_HOME : OP_CLEAR;

	if (depth == RESYNC_UNSEEN && (image->shift || !has_home))
		return;
	sender_command(driver, index, command);
	image_apply(image, &driver->map, (struct instruction){ false, command });
	/* AG-Panel's firmware waits out Home before an instruction, but not before data. */
	if (driver->link->resyncs_by_commands)
		image->address = UNKNOWN;
}

static void resync_by_commands(struct driver *driver, int index)
{
	uint8_t commands[RESYNC_COMMANDS_MAX];
	int count = resync_commands(driver->profile, driver->link->eight_bit, commands);

	for (int i = 0; i < count; i++)
		sender_command(driver, index, commands[i]);
}

/* Of two controllers, both must answer. */
static void check_answer(struct driver *driver, int index)
{
	struct link *link = driver->link;

	if (!link->ops->check_answer)
		return;

	enum answer answer = link->ops->check_answer(link, index);
	if (index == 0 || answer != ANSWER_YES)
		driver->display.answer = answer;
}

/* Afterwards the modes are known, and nothing of the memory. */
static void resynchronise(struct driver *driver, int index, enum resync_depth depth)
{
	struct link *link = driver->link;

	if (depth == RESYNC_FULL && driver->profile->traits->sets_function_only_when_off &&
	    driver->has_picture)
		sender_command(driver, index, OP_CONTROL);
	if (link->ops->resync)
		link->ops->resync(link, index, depth);
	if (link->resyncs_by_commands)
		resync_by_commands(driver, index);
	image_forget_memory(&driver->units[index].image);
	set_modes(driver, index, depth);
	check_answer(driver, index);
	go_home(driver, index, depth);
}

void repair_start(struct driver *driver)
{
	set_aligned(driver->link, false);
	driver->has_picture = false;
	driver->postponed_repairs = 0;
	prepare(driver->link, driver->profile->timing.power_on);
	for (int i = 0; i < driver->profile->controllers; i++) {
		struct image *image = &driver->units[i].image;

		resynchronise(driver, i, RESYNC_FULL);
		sender_command(driver, i, OP_CONTROL);
		sender_command(driver, i, OP_CLEAR);
		image_apply(image, &driver->map, (struct instruction){ false, OP_CLEAR });
	}
	set_aligned(driver->link, true);
}

/* Whether the memory that we know reads back as we know it. A lost nibble fails this too. */
static bool verify(struct driver *driver, int index)
{
	const struct image *image = &driver->units[index].image;
	struct link *link = driver->link;
	int counter = UNKNOWN;

	for (int address = OP_CGRAM; address < ADDRESSES; address++) {
		bool in_cgram = address < OP_DDRAM;
		int mask = in_cgram ? CELL_ROW_LIT : 0xff;

		if (image->memory[address] == UNKNOWN ||
		    (!in_cgram && !driver->map.in_use[address]))
			continue;
		if (counter != address)
			link->ops->send(link, index,
					(struct instruction){ false, (uint8_t)address });
		/* A wrong mode sends the counter elsewhere, where blanks would pass for ours. */
		if (link->ops->read(link, index, false) !=
		    address - (in_cgram ? OP_CGRAM : OP_DDRAM))
			return false;
		if ((link->ops->read(link, index, true) ^ image->memory[address]) & mask)
			return false;
		counter = driver->map.next[address];
	}
	return true;
}

static void rewrite(struct driver *driver, int index, enum resync_depth depth)
{
	struct plan plan;

	resynchronise(driver, index, depth);
	sender_begin_plan(driver, index, &plan);
	planner_rewrite(&plan, &driver->units[index].picture);
	sender_send_plan(driver, index, &plan);
}

/* The memory is right. The modes and the shift cannot be read back, so they are set again. */
static void set_modes_again(struct driver *driver, int index, enum resync_depth depth)
{
	struct unit *unit = &driver->units[index];
	int shift = unit->image.shift;
	struct plan plan;

	if (depth == RESYNC_FULL && driver->profile->traits->sets_function_only_when_off)
		sender_command(driver, index, OP_CONTROL);
	set_modes(driver, index, depth);
	go_home(driver, index, depth);
	sender_begin_plan(driver, index, &plan);
	planner_restore_view(&plan, &unit->picture, shift);
	sender_send_plan(driver, index, &plan);
}

static void repair(struct driver *driver, enum resync_depth depth)
{
	struct link *link = driver->link;
	bool has_rewritten = false;

	set_aligned(link, false);
	prepare(link, 0);
	for (int i = 0; i < driver->profile->controllers; i++) {
		if (link->can_read && verify(driver, i)) {
			set_modes_again(driver, i, depth);
			continue;
		}
		/* Out of step, the reading may itself have turned into Clear or Home. */
		if (link->can_read)
			prepare(link, link->ops->costs(link).clear);
		rewrite(driver, i, link->can_read ? RESYNC_FULL : depth);
		has_rewritten = true;
	}
	if (has_rewritten)
		driver->display.counts.repairs++;
	set_aligned(link, true);
}

void repair_fully(struct driver *driver)
{
	driver->postponed_repairs = 0;
	repair(driver, RESYNC_FULL);
}

/* How many repairs in a row may leave something out; 0 if an unseen one does it all. */
static int postponement_allowed(const struct driver *driver)
{
	for (int i = 0; i < driver->profile->controllers; i++)
		if (driver->units[i].image.shift)
			return POSTPONED_SHIFT_MAX;
	if (resync_leaves_modes(driver->profile))
		return POSTPONED_MODES_MAX;
	/* The Clear that stands in for Home would blank a healthy panel. */
	return driver->link->lacks & LACKS_HOME ? INT_MAX : 0;
}

void repair_periodic(struct driver *driver)
{
	int allowed = postponement_allowed(driver);

	if (allowed && driver->postponed_repairs >= allowed) {
		repair_fully(driver);
		return;
	}
	driver->postponed_repairs = allowed ? driver->postponed_repairs + 1 : 0;
	repair(driver, RESYNC_UNSEEN);
}

void repair_catch_up(struct driver *driver)
{
	if (!driver->postponed_repairs)
		return;
	driver->postponed_repairs = 0;
	set_aligned(driver->link, false);
	prepare(driver->link, 0);
	for (int i = 0; i < driver->profile->controllers; i++)
		resynchronise(driver, i, RESYNC_FULL);
	set_aligned(driver->link, true);
}
