#include "tests/fuzz/script.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "protocol/reply.h"
#include "tests/support/stage.h"

#define PROMISE(holds) ((holds) ? (void)0 : (fputs("broken: " #holds "\n", stderr), abort()))

/* So that no input is slow merely by asking for much. */
enum { STEPS_MAX = 100 };

static const char *const panels[] = {
	"",
	"[panel]\nmodel = dm0811\n[menu]\nleft_key =\nright_key =\ndown_key =",
	"[panel]\nsize = 20x4\nrom = a02\n[server]\nprotocol = 0.4",
	"[panel]\nsize = 16x1\n[screens]\nencoding = raw\nserver_screen = on",
	"[panel]\nsize = 40x4\n[menu]\npermissive_goto = yes",
	"[limits]\nline=256\nclient_memory=4K\nwidgets=4\nmenu_items=4\nmenu_depth=2\nclients=2",
	"[panel]\nsize = 20x4\ncontroller = ks0073\nrom = basic\n[screens]\nbacklight_timeout = 1s",
};

static void check_replies(struct stage *stage, int peer)
{
	const char *heard = stage_hear(stage, peer);

	for (const char *line = heard, *end; peer != STAGE_CONTROL && (end = strchr(line, '\n'));
	     line = end + 1) {
		PROMISE(strncmp(line, "huh?", 4) != 0 || end - line < REPLY_MAX);
		for (const char *byte = line; byte < end; byte++)
			PROMISE(!iscntrl((unsigned char)*byte));
	}
}

static void check_glass(struct stage *stage)
{
	PROMISE(!module_violations(stage->backend->module));
	for (int y = 0; y < stage->canvas.height; y++) {
		for (int x = 0; x < stage->canvas.width; x++) {
			const struct cell *cell = &stage->canvas.cells[y][x];

			if (cell->role == CELL_TEXT && cell->character < 0x80 &&
			    isalnum((int)cell->character))
				PROMISE(stage->glass.cells[y][x].character == cell->character);
		}
	}
}

/* Returns the peer that speaks next. */
static int direct(struct stage *stage, int peer, const uint8_t *line)
{
	static const char *const keys[] = { "Escape", "Enter", "Up", "Down",
					    "Left",   "Right", "9",  "A" };

	if (line[1] >= '0' && line[1] < '0' + STAGE_CONTROL)
		return line[1] - '0';
	if (line[1] == 'x')
		stage_hang_up(stage, peer);
	else if (line[1] == 't')
		stage_wait(stage, line[2] % 16 * TICK);
	else
		hub_press(stage->hub, keys[line[2] % COUNT(keys)], stage->now);
	return peer;
}

void script_play(int first_peer, const uint8_t *bytes, size_t count)
{
	if (!count)
		return;
	log_configure(LEVEL_FATAL, false, false);
	struct stage *stage = stage_create(panels[*bytes % COUNT(panels)]);
	const uint8_t *end = bytes + count, *line = bytes + 1;

	for (int step = 0, peer = first_peer; line < end && step < STEPS_MAX; step++) {
		const uint8_t *newline = memchr(line, '\n', (size_t)(end - line)),
			      *next = newline ? newline + 1 : end;

		if (*line == '!' && next - line >= 3)
			peer = direct(stage, peer, line);
		else
			stage_feed(stage, peer, (const char *)line, (size_t)(next - line));
		stage_wait(stage, 0);
		check_replies(stage, peer);
		check_glass(stage);
		line = next;
	}
	stage_destroy(stage);
}
