#include "daemon/panel/hd44780/sender.h"

#include "daemon/panel/hd44780/planner.h"
#include "daemon/panel/keypad.h"

static int cost_of(const struct link *link, struct instruction instruction)
{
	struct costs costs = link->ops->costs(link);

	return instruction.is_data ? costs.data : costs.command;
}

/* A device that must be asked for its keys is asked in the middle of a frame or a repair too. */
static void poll_keys_if_due(struct driver *driver, struct instruction next)
{
	struct keypad *keypad = driver->display.keypad;
	struct link *link = driver->link;

	if (!keypad || !link->ops->take_keys)
		return;

	int64_t free_at = MAX(driver->link_busy_until, clock_now());
	if (keypad_needs_poll(keypad, free_at + cost_of(link, next), driver->is_repairing)) {
		link->ops->take_keys(link, keypad);
		free_at = clock_now();
		keypad_note_read(keypad, free_at);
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

void sender_command(struct driver *driver, int index, int byte)
{
	if (link_can_carry(driver->link, (uint8_t)byte))
		send(driver, index, (struct instruction){ false, (uint8_t)byte });
	else
		controller_instruct(&driver->models[index], (uint8_t)byte);
}

void sender_begin_plan(struct driver *driver, int index, struct plan *plan)
{
	struct image *image = &driver->units[index].image;

	driver->costs = driver->link->ops->costs(driver->link);
	image->rs_high = driver->last_sent_data;
	plan_init(plan, &driver->map, &driver->costs, image);
}

void sender_send_plan(struct driver *driver, int index, const struct plan *plan)
{
	for (int i = 0; i < plan->count; i++)
		send(driver, index, plan->instructions[i]);
	driver->units[index].image = plan->image;
}

/* Such an instruction may move the address counter, or set the display control. */
void sender_switch_light(struct driver *driver, int index)
{
	const struct light_commands *commands =
		driver->is_lit ? &driver->profile->light_on : &driver->profile->light_off;
	struct image *image = &driver->units[index].image;

	for (int i = 0; i < commands->count; i++) {
		sender_command(driver, index, commands->bytes[i]);
		image->address = UNKNOWN;
		image->control = UNKNOWN;
	}
}

void sender_restore_view(struct driver *driver, int index)
{
	struct unit *unit = &driver->units[index];
	struct plan plan;

	sender_begin_plan(driver, index, &plan);
	planner_restore_view(&plan, &unit->picture, unit->image.shift);
	sender_send_plan(driver, index, &plan);
}

bool sender_flush(struct driver *driver, struct error *error)
{
	struct link *link = driver->link;

	if (!link_flush(link, error))
		return false;
	if (link->ops->inspect)
		driver->display.counts.violations = link->ops->inspect(link, driver->models);
	return true;
}
