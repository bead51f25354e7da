#include "daemon/panel/hd44780/driver.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/panel/emulator/readout.h"
#include "daemon/panel/hd44780/planner.h"
#include "daemon/panel/hd44780/repair.h"
#include "daemon/panel/hd44780/resync.h"
#include "daemon/panel/hd44780/sender.h"

static bool driver_start(struct display *display, struct error *error)
{
	struct driver *driver = (struct driver *)display;

	driver->link->failure.is_set = false;
	repair_start(driver);
	return sender_flush(driver, error);
}

static bool driver_repair(struct display *display, struct error *error)
{
	struct driver *driver = (struct driver *)display;

	driver->is_repairing = true;
	repair_periodic(driver);
	driver->is_repairing = false;
	return sender_flush(driver, error);
}

/* Where the address counter is at a visible cell, that one saves the time of an address. */
static bool driver_keep_alive(struct display *display, struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct unit *unit = &driver->units[0];
	int address = address_map_shifted(&driver->map, driver->map.visible[0], unit->image.shift);
	struct plan plan;

	for (int i = 0; i < driver->map.visible_count; i++)
		if (unit->image.address ==
		    address_map_shifted(&driver->map, driver->map.visible[i], unit->image.shift))
			address = unit->image.address;
	unit->image.memory[address] = UNKNOWN;
	sender_begin_plan(driver, 0, &plan);
	planner_cheapest(&plan, &unit->picture);
	sender_send_plan(driver, 0, &plan);
	return sender_flush(driver, error);
}

/* A flag that stays up means noise on the bus or, if it does so after a repair, a bad wire. */
static bool recover_from_busy_timeout(struct driver *driver, struct error *error)
{
	struct link *link = driver->link;

	repair_fully(driver);
	for (int i = 0; i < driver->profile->controllers; i++)
		sender_command(driver, i, image_control_for(&driver->units[i].picture));
	if (link->busy_flag_timed_out) {
		log_warning("the controller always reads as busy, so fixed waiting times are used "
			    "from now on; check the R/W and D7 wires");
		link->can_read = false;
		link->busy_flag_timed_out = false;
	}
	return sender_flush(driver, error);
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
	if (canvas->screen != driver->screen)
		repair_catch_up(driver);
	driver->screen = canvas->screen;
	driver->has_picture = true;
	for (int i = 0; i < driver->profile->controllers; i++) {
		struct unit *unit = &driver->units[i];
		struct slot_contents slots;
		struct plan plan;

		image_read_slots(&unit->image, &driver->map, &slots);
		glyphs_assign(&unit->picture, canvas, &driver->charset, &slots, &unit->history);
		unit->picture.is_dark = is_dark_at(driver->profile, &canvas->levels);
		sender_begin_plan(driver, i, &plan);
		planner_cheapest(&plan, &unit->picture);
		if (driver->link->has_slow_addresses)
			planner_anticipate(&plan, &unit->picture);
		sender_send_plan(driver, i, &plan);
	}
	if (!sender_flush(driver, error))
		return false;
	if (driver->link->busy_flag_timed_out)
		return recover_from_busy_timeout(driver, error);
	return true;
}

static bool driver_set_levels(struct display *display, const struct levels *levels, unsigned which,
			      struct error *error)
{
	struct driver *driver = (struct driver *)display;
	struct link *link = driver->link;

	if (link->ops->set_levels)
		link->ops->set_levels(link, levels, which);
	driver->is_lit = levels->lit;
	if (which & LEVELS_LIT) {
		for (int i = 0; i < driver->profile->controllers; i++) {
			sender_switch_light(driver, i);
			if (driver->has_picture)
				sender_restore_view(driver, i);
		}
	}
	return sender_flush(driver, error);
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
	.keep_alive = driver_keep_alive,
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
	address_map_init(&driver->map, profile, !(link->lacks & (LACKS_SHIFT | LACKS_HOME)));
	for (int i = 0; i < profile->controllers; i++) {
		driver->units[i].picture.top = i * rows;
		driver->units[i].picture.rows = rows;
		controller_power_on(&driver->models[i], profile->chip);
		/* The model lacks the instructions with which such a link sets the lines. */
		driver->models[i].four_lines =
			profile->traits->link_sets_line_count && profile->line_step;
	}
	return &driver->display;
}
