#include "clients/screens/painter.h"

#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/rows.h"
#include "clients/screens/marks.h"
#include "common/words.h"

/* Another client may have let go of memory by then, or the daemon may have new limits. */
#define RETRY_DELAY (2 * SECOND)

void painter_init(struct painter *painter, struct channel *channel, const struct pages *pages)
{
	*painter = (struct painter){ .channel = channel, .clock_step = NEVER, .retry_at = NEVER };
	slots_init(&painter->slots, pages);
}

void painter_finish(struct painter *painter)
{
	slots_finish(&painter->slots);
	free(painter->keys);
}

void painter_switch_file(struct painter *painter, const struct config *config)
{
	slots_switch_file(&painter->slots, config);
	painter->config = NULL;
	painter->has_logged_refusal = false;
}

/* LCDd has no glyphs, and no keys of a screen. It is also the server that has no UTF-8. */
static bool is_lcdd(const struct painter *painter)
{
	return !channel_ask_utf8(painter->channel);
}

/* Returns how many slots the daemon still has. */
static int remove_slots_since(struct painter *painter, uint64_t command)
{
	struct ring *rings = painter->slots.rings;
	int count = 0;

	for (struct ring *ring = rings; ring < rings + PRIORITIES; ring++) {
		for (int i = 0; i < ring->count; i++) {
			struct slot *slot = &ring->slots[i];

			if (slot->sent.commands <= command) {
				count++;
				continue;
			}
			channel_send(painter->channel, NULL, "screen_del %s", slot->id);
			slots_forget_sent(slot);
			slot->is_spoiled = true;
		}
	}
	return count;
}

/*
 * A page that may be only half there is removed. We then ask for half as many slots, which the
 * highest priority gets first. After one slot comes one with a plain page, which is a room of 0.
 */
static void take_refusal(struct painter *painter, int64_t now)
{
	struct channel *channel = painter->channel;
	struct slots *slots = &painter->slots;

	if (!painter->has_logged_refusal)
		tell_user("%s; lcdmux makes room, and tries again", channel->refusal.text);
	painter->has_logged_refusal = true;

	int taken = remove_slots_since(painter, channel->sent_before_refusal);
	/* Some of those screens never came to be, and that refusal is no news. */
	channel->excused = channel->sent;
	*channel->refusal.text = '\0';
	painter->is_paused = slots->room == 0;
	painter->retry_at = now + RETRY_DELAY;
	slots->room = MIN(slots->room / 2, MAX(taken / 2, 1));
	slots->are_outdated = true;
}

int64_t painter_arrange(struct painter *painter, int64_t now)
{
	struct slots *slots = &painter->slots;

	if (*painter->channel->refusal.text)
		take_refusal(painter, now);
	if (now >= painter->retry_at) {
		painter->retry_at = NEVER;
		painter->is_paused = false;
		slots->room = PAGES_MAX;
		slots->are_outdated = true;
	}
	slots_note_shown(slots, painter->channel->shown);

	int64_t turn_ends = slots_turn(slots, now);
	if (slots->are_outdated || slots->page_updates != slots->pages->updates) {
		slots_update(slots);
		painter->has_new_slots = true;
	}
	return MIN(turn_ends, painter->retry_at);
}

/* The names of a screen's keys, each with a blank after it. Free them. */
static char *list_keys(const struct config *config, const struct screen_config *screen)
{
	char *keys = allocate_text("");

	for (int i = 0; i < config->action_count; i++) {
		if (config->actions[i].screen == IN_MENU ||
		    &config->screens[config->actions[i].screen] != screen)
			continue;

		char *longer = allocate(strlen(keys) + strlen(config->actions[i].label) + 2, 1);
		sprintf(longer, "%s%s ", keys, config->actions[i].label);
		free(keys);
		keys = longer;
	}
	return keys;
}

static void send_keys(struct channel *channel, const char *keys, const char *command,
		      const char *argument)
{
	for (const char *end; keys && (end = strchr(keys, ' ')); keys = end + 1) {
		char key[CONFIG_NAME_MAX + 1];

		snprintf(key, sizeof key, "%.*s", (int)(end - keys), keys);
		channel_send(channel, key, "%s %s", command, argument);
	}
}

/* With no id, the keys are the client's. The screen may be NULL. */
static void change_keys(struct painter *painter, char **held, const struct screen_config *screen,
			const char *id)
{
	char *keys = list_keys(painter->config, screen);

	if (strcmp(keys, *held ? *held : "") != 0) {
		send_keys(painter->channel, *held, id ? "key_del" : "client_del_key", id ? id : "");
		send_keys(painter->channel, keys, id ? "key_add" : "client_add_key",
			  id ? id : "-shared");
	}
	free(*held);
	*held = keys;
}

static void send_glyphs(struct painter *painter)
{
	for (int i = 0; i < painter->config->glyph_count && !is_lcdd(painter); i++) {
		const struct glyph_config *glyph = &painter->config->glyphs[i];
		char character[8], rows[4 * CELL_HEIGHT] = "";

		character_to_utf8(DRAWING_FIRST_GLYPH + (char32_t)i, character);
		for (int y = 0; y < CELL_HEIGHT; y++)
			words_append(rows, sizeof rows, " %d", glyph->dots.rows[y]);
		channel_send(painter->channel, NULL, "glyph_set %s%s %c", character, rows,
			     page_layout_stand_in(glyph));
	}
}

static void describe_screen(struct painter *painter, struct slot *slot)
{
	struct channel *channel = painter->channel;
	const struct screen_config *screen = slot->page.screen;
	char *name = rows_clean(channel, screen->name, CONFIG_NAME_MAX);

	channel_send(channel, name, "screen_set %s -name", slot->id);
	free(name);
	if (screen->backlight != slot->sent.backlight) {
		/* "toggle" depends on what was there, so each mode starts from the same. */
		if (slot->sent.backlight)
			channel_send(channel, NULL, "screen_set %s -backlight open", slot->id);
		if (screen->backlight)
			channel_send(channel, NULL, "screen_set %s -backlight %s", slot->id,
				     screen->backlight);
	}
	if (!is_lcdd(painter))
		change_keys(painter, &slot->sent.keys, screen, slot->id);
	slot->sent.backlight = screen->backlight;
	slot->sent.screen = screen;
}

/* Unless the file says otherwise, a turn is long enough for each text to scroll by. */
static void set_duration(struct painter *painter, struct slot *slot)
{
	int duration = slot->page.screen->duration;
	int scroll_time = drawing_scroll_time(&slot->sent.drawing);

	if (!duration && scroll_time > ROWS_TURN_TICKS)
		duration = scroll_time;
	if (duration == slot->sent.duration)
		return;
	slot->sent.duration = duration;
	if (!duration && !is_lcdd(painter))
		channel_send(painter->channel, NULL, "screen_set %s -duration default", slot->id);
	else
		channel_send(painter->channel, NULL, "screen_set %s -duration %d", slot->id,
			     duration ? duration : ROWS_TURN_TICKS);
}

static void draw_page(struct painter *painter, struct slot *slot)
{
	const struct pages *pages = painter->slots.pages;
	const struct page *page = &slot->page;
	struct layout_request request = { pages, painter->channel->width, painter->painted_at,
					  is_lcdd(painter) };
	struct drawing drawing = { 0 };

	if (!slot->sent.drawing.count)
		slot->sent.is_plain = painter->slots.room == 0;
	page_layout_draw(&request, page, &drawing);
	if (slot->sent.is_plain)
		drawing_make_plain(&drawing);
	marks_send(painter->channel, slot->id, &slot->sent.drawing, drawing);
	for (int y = 0; y < pages_count_rows(pages, page); y++)
		painter->clock_step = MIN(painter->clock_step,
					  page->screen->rows[page->first_row + y].clock_step);
}

static void offer(struct painter *painter, struct slot *slot, enum priority priority)
{
	if (slot->sent.is_offered == (priority != PRIORITY_HIDDEN))
		return;
	slot->sent.is_offered = priority != PRIORITY_HIDDEN;
	channel_send(painter->channel, NULL, "screen_set %s -priority %s", slot->id,
		     priority_names[priority]);
}

/* It is hidden until it has its widgets. */
static void paint_slot(struct painter *painter, struct ring *ring, int index)
{
	struct slot *slot = &ring->slots[index];
	uint64_t commands = painter->channel->sent;

	if (!slot->sent.exists)
		rows_add_screen(painter->channel, slot->id, "hidden", 0);
	slot->sent.exists = true;
	if (!slots_is_offered(ring, index))
		offer(painter, slot, PRIORITY_HIDDEN);
	if (slot->sent.screen != slot->page.screen)
		describe_screen(painter, slot);
	if (slots_is_near(ring, index))
		draw_page(painter, slot);
	set_duration(painter, slot);
	if (slots_is_offered(ring, index))
		offer(painter, slot, slot->page.screen->priority);
	if (painter->channel->sent != commands)
		slot->sent.commands = painter->channel->sent;
}

/* The current slot goes first, but new ones must be added in their order. */
static void paint_ring(struct painter *painter, struct ring *ring)
{
	int first = -1;

	if (ring->count && (ring->slots[ring->current].sent.exists || !ring->rotates)) {
		first = ring->current;
		paint_slot(painter, ring, first);
	}
	for (int i = 0; i < ring->count; i++)
		if (i != first && (painter->has_new_slots || slots_is_near(ring, i)))
			paint_slot(painter, ring, i);
}

static void remove_screens(struct painter *painter, struct ring *gone)
{
	for (int i = 0; i < gone->count; i++) {
		channel_send(painter->channel, NULL, "screen_del %s", gone->slots[i].id);
		slots_forget_sent(&gone->slots[i]);
	}
	gone->count = 0;
}

/* A page that is far from showing takes little of the daemon's memory, and cannot grow stale. */
static void make_room(struct painter *painter)
{
	struct slots *slots = &painter->slots;

	remove_screens(painter, &slots->gone);
	if (slots->room < PAGES_MAX)
		remove_screens(painter, &slots->gone_last);
	for (struct ring *ring = slots->rings; ring < slots->rings + PRIORITIES; ring++)
		for (int i = 0; i < ring->count; i++)
			if (!slots_is_near(ring, i))
				marks_send(painter->channel, ring->slots[i].id,
					   &ring->slots[i].sent.drawing, (struct drawing){ 0 });
}

static bool has_clock_moved(const struct painter *painter, time_t time)
{
	time_t step = painter->clock_step == NEVER ? 0 : (time_t)(painter->clock_step / SECOND);

	return step && time / step != painter->painted_at / step;
}

/* What is to show is painted and offered before what shows is removed, so that no gap is seen. */
void painter_paint(struct painter *painter, time_t time)
{
	struct slots *slots = &painter->slots;
	struct values *values = slots->pages->values;

	if (painter->is_paused)
		return;
	if (!painter->has_new_slots && !values->have_changed && !has_clock_moved(painter, time))
		return;
	painter->painted_at = time;
	painter->clock_step = NEVER;
	if (painter->has_new_slots)
		make_room(painter);
	if (!painter->config) {
		painter->config = values->config;
		send_glyphs(painter);
	}
	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--)
		paint_ring(painter, &slots->rings[priority]);
	remove_screens(painter, &slots->gone_last);

	/* So that LCDd keeps its own use of a key on our other screens. */
	if (painter->has_new_slots && is_lcdd(painter)) {
		const struct slot *shown = slots_find(slots, slots->shown);

		change_keys(painter, &painter->keys, shown ? shown->page.screen : NULL, NULL);
	}
	painter->has_new_slots = values->have_changed = false;
}
