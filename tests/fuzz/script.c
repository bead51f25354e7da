#include "tests/fuzz/script.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/words.h"
#include "daemon/base/log.h"
#include "protocol/reply.h"
#include "tests/support/meter.h"
#include "tests/support/simulation.h"

/* So that no input is slow merely by asking for much. */
enum { STEPS_MAX = 100, LONG_LINE = 16000, REPEATS_MAX = 1000, SENT_MAX = 400000 };

/*
 * What a step may cost. A frame may look at each widget, and lay out a menu. A command may walk a
 * list, or free what earlier ones paid for. Neither may cost more for the length of stored text.
 */
enum {
	LOADS_PER_STEP = 20000,
	LOADS_PER_BYTE = 250,
	LOADS_PER_BYTE_SENT = 4,
	LOADS_PER_OBJECT = 250,
	LOADS_PER_FRAME = 30000,
	LOADS_PER_LAYOUT = 1500000,
	ALLOCATED_PER_STEP = 128 * 1024,
	ALLOCATED_PER_BYTE = 32,
	ALLOCATED_PER_BYTE_SENT = 8,
	ALLOCATED_PER_LAYOUT = 256 * 1024,
};

/* A snapshot or a status is large by itself, and a status has a stated size. */
enum { LOADS_PER_DOCUMENT = 10000000, ALLOCATED_PER_DOCUMENT = 8 << 20 };

struct player {
	struct simulation *simulation;
	int peer;
	size_t sent;
	bool blows_up;
};

static const char *const panels[] = {
	"",
	"[panel]\nmodel = dm0811\n[menu]\nleft_key =\nright_key =\ndown_key =",
	"[panel]\nsize = 20x4\nrom = a02\n[server]\nprotocol = 0.4",
	"[panel]\nsize = 16x1\n[screens]\nencoding = raw\nserver_screen = on",
	"[panel]\nsize = 40x4\n[menu]\npermissive_goto = yes",
	"[limits]\nline=256\nclient_memory=4K\nwidgets=4\nmenu_items=4\nmenu_depth=2\nclients=2",
	"[panel]\nsize = 20x4\ncontroller = ks0073\nrom = basic\n[screens]\nbacklight_timeout = 1s",
};

static bool is_mode(const char *name)
{
	const char *mode = getenv("LCDMUX_FUZZ");

	return mode && strcmp(mode, name) == 0;
}

static void check_replies(struct simulation *simulation, int peer)
{
	const char *received = simulation_receive(simulation, peer);

	for (const char *line = received, *end;
	     peer != CONTROL_SESSION && (end = strchr(line, '\n')); line = end + 1) {
		PROMISE(strncmp(line, "huh?", 4) != 0 || end - line < REPLY_MAX);
		for (const char *byte = line; byte < end; byte++)
			PROMISE(!iscntrl((unsigned char)*byte));
	}
}

static void check_glass(struct simulation *simulation)
{
	PROMISE(!module_violations(simulation->module));
	for (int y = 0; y < simulation->canvas.height; y++) {
		for (int x = 0; x < simulation->canvas.width; x++) {
			const struct cell *cell = &simulation->canvas.cells[y][x];

			if (cell->role == CELL_TEXT && cell->character < 0x80 &&
			    isalnum((int)cell->character))
				PROMISE(simulation->glass.cells[y][x].character == cell->character);
		}
	}
}

static uint64_t count_objects(const struct simulation *simulation)
{
	const struct client *client;
	const struct screen *screen;
	int count = simulation->hub->menu->client->menu_items.count;

	TAILQ_FOREACH(client, &simulation->hub->scene->clients, link) {
		count += 1 + client->menu_items.count + client->keys.count + client->glyphs.count;
		TAILQ_FOREACH(screen, &client->screens, in_client)
			count += 1 + screen->widget_index.count + screen->keys.count;
	}
	return (uint64_t)count;
}

struct step {
	uint64_t objects, compositions;
	bool may_change_menu;
	size_t bytes, queued;
};

/* The replies and events that wait for the peers, and those that were discarded. */
static size_t count_queued(const struct simulation *simulation)
{
	size_t count = simulation->discarded;

	for (int peer = 0; peer <= CONTROL_SESSION; peer++) {
		count += evbuffer_get_length(simulation->peers[peer].output);
		count += evbuffer_get_length(simulation->peers[peer].events);
	}
	return count;
}

static struct step begin_step(const struct simulation *simulation, size_t bytes,
			      bool may_change_menu)
{
	struct step step = { count_objects(simulation), simulation->hub->compositions,
			     may_change_menu, bytes, count_queued(simulation) };

	meter_take();
	return step;
}

static void end_step(const struct player *player, const struct step *step)
{
	struct simulation *simulation = player->simulation;

	simulation_wait(simulation, 0);
	struct meter used = meter_take();
	uint64_t frames = simulation->hub->compositions - step->compositions;
	uint64_t layouts = step->may_change_menu && simulation->hub->menu->open;
	uint64_t documents = player->peer == CONTROL_SESSION ? 1 + step->bytes / 5 : 0;

	/* A key of one byte can switch screens, and "listen" must then carry a whole id. */
	size_t sent = count_queued(simulation) - MIN(step->queued, count_queued(simulation));

	if (!used.loads && !is_mode("large") && !is_mode("small")) {
		fputs("This build counts no loads: see docs/testing.md for its flags.\n", stderr);
		abort();
	}
	PROMISE(used.loads <= LOADS_PER_STEP + LOADS_PER_BYTE * step->bytes +
				      LOADS_PER_BYTE_SENT * sent + LOADS_PER_FRAME * frames +
				      LOADS_PER_OBJECT * step->objects * (1 + frames) +
				      LOADS_PER_LAYOUT * layouts + LOADS_PER_DOCUMENT * documents);
	PROMISE(used.allocated <= ALLOCATED_PER_STEP + ALLOCATED_PER_BYTE * step->bytes +
					  ALLOCATED_PER_BYTE_SENT * sent +
					  ALLOCATED_PER_LAYOUT * layouts +
					  ALLOCATED_PER_DOCUMENT * documents);
	check_replies(simulation, player->peer);
	check_glass(simulation);
}

/* One line, which ends with its LF if it has one. */
static void send_line(struct player *player, const char *line, size_t count)
{
	static char long_line[LONG_LINE + 1];
	const char *star = count < LONG_LINE ? memchr(line, '*', count) : NULL;
	size_t head = star ? (size_t)(star - line) : 0, piece = count - head - 2;

	if (star && count > head + 2 && player->blows_up) {
		memcpy(long_line, line, head);
		for (count = head; count + piece <= LONG_LINE; count += piece)
			memcpy(long_line + count, star + 1, piece);
		long_line[count++] = '\n';
		line = long_line;
	}
	/* The framer may hold the start of this line from an earlier step. */
	struct step step =
		begin_step(player->simulation,
			   count + player->simulation->peers[player->peer].framer.length, true);
	simulation_feed(player->simulation, player->peer, line, count);
	end_step(player, &step);
	player->sent += count;
}

static void send_repeatedly(struct player *player, const char *pattern, size_t count)
{
	int repeats = player->blows_up ? REPEATS_MAX : 1;

	for (int number = 0; number < repeats && player->sent < SENT_MAX; number++) {
		char line[256] = "";

		for (size_t i = 0; i < count; i++) {
			if (pattern[i] == '#')
				words_append(line, sizeof line, "%d", number);
			else
				words_append(line, sizeof line, "%c",
					     pattern[i] == '|' ? '\n' : pattern[i]);
			if (pattern[i] == '|' || i == count - 1) {
				send_line(player, line, strlen(line));
				*line = '\0';
			}
		}
		/* Each round draws frames, so an empty one is not free either. */
		player->sent += 200;
	}
}

static void direct(struct player *player, const char *line, size_t count)
{
	static const char *const keys[] = { "Escape", "Enter", "Up", "Down",
					    "Left",   "Right", "9",  "A" };
	struct simulation *simulation = player->simulation;
	unsigned char argument = (unsigned char)line[2];

	if (line[1] >= '0' && line[1] < '0' + CONTROL_SESSION) {
		player->peer = line[1] - '0';
		return;
	}
	if (line[1] == 'r') {
		send_repeatedly(player, line + 3, count - 3);
		return;
	}
	struct step step = begin_step(simulation, 0, line[1] != 't');
	if (line[1] == 'x')
		simulation_hang_up(simulation, player->peer);
	else if (line[1] == 't')
		simulation_wait(simulation, argument % 16 * TICK);
	else
		hub_press(simulation->hub, keys[argument % COUNT(keys)], simulation->now);
	end_step(player, &step);
}

void script_play(int first_peer, const uint8_t *bytes, size_t count)
{
	if (!count)
		return;
	log_configure(LEVEL_FATAL, false, false);
	struct player player = { .simulation = simulation_create(panels[*bytes % COUNT(panels)]),
				 .peer = first_peer,
				 .blows_up = !is_mode("small") };
	const char *line = (const char *)bytes + 1, *end = (const char *)bytes + count;

	for (int step = 0; line < end && step < STEPS_MAX && player.sent < 2 * (size_t)SENT_MAX;
	     step++) {
		const char *newline = memchr(line, '\n', (size_t)(end - line));
		size_t length = (size_t)((newline ? newline + 1 : end) - line);

		if (*line == '!' && length >= 3)
			direct(&player, line, length);
		else
			send_line(&player, line, length);
		line += length;
	}
	simulation_destroy(player.simulation);
}
