#include "daemon/hd44780/driver.h"

#include "daemon/base/log.h"
#include "daemon/emulator/module.h"
#include "daemon/hd44780/planner.h"
#include "daemon/hd44780/resync.h"

void driver_init(struct driver *driver, const struct profile *profile)
{
	memset(driver, 0, sizeof *driver);
	driver->profile = *profile;
	layout_init(&driver->layout, profile);
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		controller_power_on(&driver->report.controllers[i], profile->chip);
}

static void send(struct driver *driver, int index, struct instruction instruction)
{
	struct driver_report *report = &driver->report;

	bus_select(&driver->bus, index);
	bus_send(&driver->bus, instruction);
	report->recent[report->writes++ % RECENT_INSTRUCTIONS] = instruction;
	if (instruction.is_data)
		controller_write_data(&report->controllers[index], instruction.byte);
	else
		controller_instruct(&report->controllers[index], instruction.byte);
}

static void command(struct driver *driver, int index, int byte)
{
	send(driver, index, (struct instruction){ false, (uint8_t)byte });
}

static void send_plan(struct driver *driver, int index, const struct plan *plan)
{
	for (int i = 0; i < plan->count; i++)
		send(driver, index, plan->instructions[i]);
	driver->units[index].image = plan->image;
}

static bool finish(struct driver *driver, struct error *error)
{
	const struct module *module = driver->bus.backend->module;

	if (!bus_flush(&driver->bus, error))
		return false;
	driver->report.backlight = driver->bus.pins & PIN_BACKLIGHT;
	if (module) {
		memcpy(driver->report.controllers, module->controllers, sizeof module->controllers);
		driver->report.violations = module_violations(module);
	}
	return true;
}

static void set_modes(struct driver *driver, int index)
{
	uint8_t modes[RESYNC_MODES_MAX];
	int count = resync_modes(&driver->profile, driver->bus.backend->eight_bit, modes);

	for (int i = 0; i < count; i++)
		command(driver, index, modes[i]);
}

static void resynchronise(struct driver *driver, int index)
{
	bus_select(&driver->bus, index);
	resync_interface(&driver->bus);
	set_modes(driver, index);
	image_forget(&driver->units[index].image);
}

static bool wants_busy_flag(const struct driver *driver)
{
	return driver->bus.backend->readable && !driver->busy_flag_broken;
}

bool driver_start(struct driver *driver, struct backend *backend, struct error *error)
{
	bus_init(&driver->bus, backend, &driver->profile);
	bus_prepare(&driver->bus, driver->profile.timing.power_on);
	for (int i = 0; i < driver->profile.controllers; i++) {
		resynchronise(driver, i);
		command(driver, i, OP_CONTROL);
		command(driver, i, OP_CLEAR);
		image_apply(&driver->units[i].image, &driver->layout,
			    (struct instruction){ false, OP_CLEAR });
	}
	driver->busy_flag_broken = false;
	driver->bus.use_busy_flag = wants_busy_flag(driver);
	return finish(driver, error) &&
	       (!backend->type->set_outputs ||
		backend->type->set_outputs(backend, driver->report.outputs, error));
}

/* Whether the memory that we know reads back as we know it. A lost nibble fails this too. */
static bool verify(struct driver *driver, int index)
{
	struct image *image = &driver->units[index].image;
	int counter = UNKNOWN;

	bus_select(&driver->bus, index);
	for (int address = OP_CGRAM; address < ADDRESSES; address++) {
		int mask = address < OP_DDRAM ? CELL_ROW_LIT : 0xff;

		if (image->memory[address] == UNKNOWN ||
		    (address >= OP_DDRAM && !driver->layout.in_use[address]))
			continue;
		if (counter != address)
			bus_send(&driver->bus, (struct instruction){ false, (uint8_t)address });
		/* A wrong mode sends the counter elsewhere, where blanks would pass for ours. */
		if (bus_read(&driver->bus, false) !=
			    address - (address < OP_DDRAM ? OP_CGRAM : OP_DDRAM) ||
		    (bus_read(&driver->bus, true) ^ image->memory[address]) & mask)
			return false;
		counter = driver->layout.next[address];
	}
	return true;
}

static void repair_unit(struct driver *driver, int index, bool verified)
{
	struct unit *unit = &driver->units[index];
	struct costs costs = bus_costs(&driver->bus);
	int shift = unit->image.shift;
	struct plan plan;

	if (verified) {
		/* The modes and the shift cannot be read back, so they are said again. */
		set_modes(driver, index);
		image_apply(&unit->image, &driver->layout, (struct instruction){ false, OP_HOME });
		unit->image.control = UNKNOWN;
	} else {
		resynchronise(driver, index);
	}
	plan_init(&plan, &driver->layout, &costs, &unit->image);
	if (verified)
		planner_restate(&plan, &unit->picture, shift);
	else
		planner_rewrite(&plan, &unit->picture);
	send_plan(driver, index, &plan);
}

bool driver_repair(struct driver *driver, struct error *error)
{
	bool mended = false;

	/* Out of step, the flag would be read from the wrong nibble. */
	driver->bus.use_busy_flag = false;
	bus_prepare(&driver->bus, 0);
	for (int i = 0; i < driver->profile.controllers; i++) {
		bool verified = wants_busy_flag(driver) && verify(driver, i);

		/* A failed check may itself have turned into Clear or Home, being out of step. */
		if (!verified && wants_busy_flag(driver))
			bus_prepare(&driver->bus, bus_costs(&driver->bus).clear);
		repair_unit(driver, i, verified);
		mended |= !verified;
	}
	driver->report.repairs += mended;
	driver->bus.use_busy_flag = wants_busy_flag(driver);
	return finish(driver, error);
}

/* A flag that stays up means noise on the bus or, if it does so after a repair, a bad wire. */
static bool recover_from_busy_timeout(struct driver *driver, struct error *error)
{
	if (!driver_repair(driver, error))
		return false;
	for (int i = 0; i < driver->profile.controllers; i++)
		command(driver, i, driver->units[i].picture.control);
	if (!driver->bus.use_busy_flag) {
		log_warning(
			"the busy flag never drops: check the R/W and D7 wires; using timed waits");
		driver->busy_flag_broken = true;
	}
	return finish(driver, error);
}

bool driver_show(struct driver *driver, const struct canvas *canvas, struct error *error)
{
	struct backend *backend = driver->bus.backend;
	struct costs costs = bus_costs(&driver->bus);
	bool outputs_changed = canvas->outputs != driver->report.outputs;

	for (int i = 0; i < driver->profile.controllers; i++) {
		struct unit *unit = &driver->units[i];
		struct plan plan;

		glyphs_assign(&unit->picture, canvas, &driver->profile, i, &driver->layout,
			      &unit->image, &unit->history);
		unit->image.rs_high = driver->bus.pins & PIN_RS;
		plan_init(&plan, &driver->layout, &costs, &unit->image);
		planner_cheapest(&plan, &unit->picture);
		send_plan(driver, i, &plan);
	}
	bus_set_backlight(&driver->bus, canvas->backlight);
	driver->report.frames++;
	driver->report.outputs = canvas->outputs;
	if (!finish(driver, error))
		return false;
	if (outputs_changed && backend->type->set_outputs &&
	    !backend->type->set_outputs(backend, canvas->outputs, error))
		return false;
	return driver->bus.use_busy_flag == wants_busy_flag(driver) ||
	       recover_from_busy_timeout(driver, error);
}
