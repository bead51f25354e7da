#include "daemon/hd44780/driver.h"

#include <stdlib.h>

#include "common/clock.h"
#include "daemon/base/log.h"
#include "daemon/emulator/readout.h"
#include "daemon/hd44780/planner.h"
#include "daemon/hd44780/resync.h"
#include "daemon/panel/keypad.h"

static int cost_of(const struct link *link, struct instruction instruction)
{
	struct costs costs = link->ops->costs(link);

	return instruction.is_data ? costs.data : costs.command;
}

/* A device that is asked for its keys tells only of the one that is down, so it is asked in time.
 */
static void poll_keys_if_due(struct driver *driver, struct instruction next)
{
	struct keypad *keypad = driver->display.keypad;
	struct link *link = driver->link;

	if (!keypad || !link->info.key_poll_interval || !link->in_step)
		return;

	int64_t free_at = MAX(driver->link_busy_until, clock_now());
	if (free_at + cost_of(link, next) > keypad->read_at + link->info.key_poll_limit) {
		link->ops->take_keys(link, keypad);
		free_at = clock_now();
		keypad->read_at = free_at;
	}
	driver->link_busy_until = free_at + cost_of(link, next);
}

static void send(struct driver *driver, int index, struct instruction instruction)
{
	poll_keys_if_due(driver, instruction);
	driver->link->ops->send(driver->link, index, instruction);
	driver->last_sent_data = instruction.is_data;
	driver->display.counts.writes++;
	driver->recent[driver->sent++ % INTERNALS_RECENT] = instruction_code(instruction);
	if (instruction.is_data)
		controller_write_data(&driver->models[index], instruction.byte);
	else
		controller_instruct(&driver->models[index], instruction.byte);
}

/* What the link cannot carry is left to the device, and the model is told all the same. */
static void command(struct driver *driver, int index, int byte)
{
	if (link_can_carry(driver->link, (uint8_t)byte))
		send(driver, index, (struct instruction){ false, (uint8_t)byte });
	else
		controller_instruct(&driver->models[index], (uint8_t)byte);
}

static void send_plan(struct driver *driver, int index, const struct plan *plan)
{
	for (int i = 0; i < plan->count; i++)
		send(driver, index, plan->instructions[i]);
	driver->units[index].image = plan->image;
}

static void prepare(struct link *link, int wait)
{
	if (link->ops->prepare)
		link->ops->prepare(link, wait);
}

static bool finish(struct driver *driver, struct error *error)
{
	struct link *link = driver->link;

	if (!link_flush(link, error))
		return false;
	if (link->ops->inspect)
		driver->display.counts.violations = link->ops->inspect(link, driver->models);
	return true;
}

static void set_modes(struct driver *driver, int index)
{
	uint8_t modes[RESYNC_MODES_MAX];
	int count = resync_modes(driver->profile, driver->link->eight_bit, modes);

	for (int i = 0; i < count; i++)
		command(driver, index, modes[i]);
}

static void resynchronise(struct driver *driver, int index)
{
	if (driver->link->ops->resync)
		driver->link->ops->resync(driver->link, index);
	set_modes(driver, index);
	image_forget(&driver->units[index].image);
	if (driver->link->lacks & LACKS_HOME)
		driver->units[index].image.address = UNKNOWN;
}

/* Some modules switch their light by instruction. One may move the address counter. */
static void send_light_commands(struct driver *driver, int index)
{
	const struct light_commands *commands =
		driver->is_lit ? &driver->profile->light_on : &driver->profile->light_off;
	struct image *image = &driver->units[index].image;

	for (int i = 0; i < commands->count; i++) {
		command(driver, index, commands->bytes[i]);
		image->address = UNKNOWN;
		image->control = UNKNOWN;
	}
}

/* Sets the cursor and the display control again, as the picture has them. */
static void restore_view(struct driver *driver, int index, int shift)
{
	struct unit *unit = &driver->units[index];
	struct costs costs = driver->link->ops->costs(driver->link);
	struct plan plan;

	plan_init(&plan, &driver->layout, &costs, &unit->image);
	planner_restore_view(&plan, &unit->picture, shift);
	send_plan(driver, index, &plan);
}

static bool driver_start(struct display *display, struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct link *link = driver->link;

	link->failed = false;
	link->in_step = false;
	prepare(link, driver->profile->timing.power_on);
	for (int i = 0; i < driver->profile->controllers; i++) {
		resynchronise(driver, i);
		command(driver, i, OP_CONTROL);
		command(driver, i, OP_CLEAR);
		image_apply(&driver->units[i].image, &driver->layout,
			    (struct instruction){ false, OP_CLEAR });
	}
	link->in_step = true;
	return finish(driver, error);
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
		    (!in_cgram && !driver->layout.in_use[address]))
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
		counter = driver->layout.next[address];
	}
	return true;
}

/* The memory is right. The modes and the shift cannot be read back, so they are set again. */
static void set_modes_again(struct driver *driver, int index)
{
	struct unit *unit = &driver->units[index];
	int shift = unit->image.shift;

	set_modes(driver, index);
	image_apply(&unit->image, &driver->layout, (struct instruction){ false, OP_HOME });
	unit->image.control = UNKNOWN;
	send_light_commands(driver, index);
	restore_view(driver, index, shift);
}

static void rewrite(struct driver *driver, int index)
{
	struct unit *unit = &driver->units[index];
	struct costs costs = driver->link->ops->costs(driver->link);
	struct plan plan;

	resynchronise(driver, index);
	send_light_commands(driver, index);
	plan_init(&plan, &driver->layout, &costs, &unit->image);
	planner_rewrite(&plan, &unit->picture);
	send_plan(driver, index, &plan);
}

static bool driver_repair(struct display *display, struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct link *link = driver->link;
	bool has_rewritten = false;

	/* Out of step, the busy flag would be read from the wrong nibble. */
	link->in_step = false;
	prepare(link, 0);
	for (int i = 0; i < driver->profile->controllers; i++) {
		if (link->can_read && verify(driver, i)) {
			set_modes_again(driver, i);
			continue;
		}
		/* Out of step, the reading may itself have turned into Clear or Home. */
		if (link->can_read)
			prepare(link, link->ops->costs(link).clear);
		rewrite(driver, i);
		has_rewritten = true;
	}
	if (has_rewritten)
		display->counts.repairs++;
	link->in_step = true;
	return finish(driver, error);
}

/* A flag that stays up means noise on the bus or, if it does so after a repair, a bad wire. */
static bool recover_from_busy_timeout(struct driver *driver, struct error *error)
{
	struct link *link = driver->link;

	if (!driver_repair(&driver->display, error))
		return false;
	for (int i = 0; i < driver->profile->controllers; i++)
		command(driver, i, image_control_for(&driver->units[i].picture));
	if (!link->in_step) {
		log_warning(
			"the busy flag never drops: check the R/W and D7 wires; using timed waits");
		link->can_read = false;
		link->in_step = true;
	}
	return finish(driver, error);
}

/* An OLED has no backlight, so its picture goes out instead. */
static bool is_dark_at(const struct profile *profile, const struct levels *levels)
{
	if (!profile->goes_dark)
		return false;
	return profile->level_support.has_brightness ? !levels->brightness : !levels->lit;
}

static bool driver_show(struct display *display, const struct canvas *canvas, struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct costs costs = driver->link->ops->costs(driver->link);

	for (int i = 0; i < driver->profile->controllers; i++) {
		struct unit *unit = &driver->units[i];
		struct slot_contents slots;
		struct plan plan;

		image_read_slots(&unit->image, &driver->layout, &slots);
		glyphs_assign(&unit->picture, canvas, &driver->charset, &slots, &unit->history);
		unit->picture.is_dark = is_dark_at(driver->profile, &canvas->levels);
		unit->image.rs_high = driver->last_sent_data;
		plan_init(&plan, &driver->layout, &costs, &unit->image);
		planner_cheapest(&plan, &unit->picture);
		send_plan(driver, i, &plan);
	}
	if (!finish(driver, error))
		return false;
	if (!driver->link->in_step)
		return recover_from_busy_timeout(driver, error);
	return true;
}

static bool driver_set_levels(struct display *display, const struct levels *levels,
			      const struct levels *before, struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct link *link = driver->link;

	if (link->ops->set_levels)
		link->ops->set_levels(link, levels, before);
	driver->is_lit = levels->lit;
	if (!before || before->lit != levels->lit) {
		for (int i = 0; i < driver->profile->controllers; i++) {
			send_light_commands(driver, i);
			restore_view(driver, i, driver->units[i].image.shift);
		}
	}
	return finish(driver, error);
}

static bool driver_take_keys(struct display *display, struct error *error)
{
	struct link *link = ((struct driver *)display)->link;

	if (link->ops->take_keys)
		link->ops->take_keys(link, display->keypad);
	return link_flush(link, error);
}

static void driver_report(const struct display *display, struct glass *glass,
			  struct internals *internals)
{
	const struct driver *driver = (const struct driver *)display;

	readout_glass(glass, driver->profile, driver->models);
	internals->controller_count = driver->profile->controllers;
	for (int i = 0; i < internals->controller_count; i++) {
		const struct controller *model = &driver->models[i];
		struct controller_memory *memory = &internals->controllers[i];

		memory->lines = controller_line_count(model);
		memory->line_length = controller_line_length(model);
		memcpy(memory->ddram, model->ddram, sizeof memory->ddram);
		memcpy(memory->cgram, model->cgram, sizeof memory->cgram);
	}
	internals->recent_count = (int)MIN(driver->sent, INTERNALS_RECENT);
	uint64_t first = driver->sent - (uint64_t)internals->recent_count;
	for (int i = 0; i < internals->recent_count; i++)
		internals->recent[i] = driver->recent[(first + (uint64_t)i) % INTERNALS_RECENT];
	internals->describe = instruction_describe;
}

static void driver_close(struct display *display)
{
	struct driver *driver = (struct driver *)display;

	driver->link->ops->close(driver->link);
	free(driver);
}

static const struct display_ops driver_ops = {
	.start = driver_start,
	.show = driver_show,
	.repair = driver_repair,
	.set_levels = driver_set_levels,
	.take_keys = driver_take_keys,
	.report = driver_report,
	.close = driver_close,
};

struct display *driver_open_display(struct link *link, const struct profile *profile,
				    struct error *error)
{
	struct driver *driver = calloc(1, sizeof *driver);
	int rows = profile->height / profile->controllers;

	if (!driver) {
		link->ops->close(link);
		return fail_null(error, "out of memory");
	}
	driver->display = (struct display){ .ops = &driver_ops, .info = link->info };
	driver->link = link;
	driver->profile = profile;
	driver->charset = (struct charset){ .rom = profile->rom,
					    .slots = SLOTS,
					    .block_in_slot = profile->block_in_slot };
	driver->charset.unusable_codes[0] = link->unusable_codes;
	/* Without Home, a repair could not take a shift back. */
	layout_init(&driver->layout, profile, !(link->lacks & (LACKS_SHIFT | LACKS_HOME)));
	for (int i = 0; i < profile->controllers; i++) {
		driver->units[i].picture.top = i * rows;
		driver->units[i].picture.rows = rows;
		controller_power_on(&driver->models[i], profile->chip);
		/* A US2066 gets its four lines from its link, in instructions that the model lacks.
		 */
		driver->models[i].four_lines = profile->chip == CHIP_US2066 && profile->line_step;
	}
	return &driver->display;
}
