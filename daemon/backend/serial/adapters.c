/* The facts are from LCDd 0.5.9 on a pseudo-terminal, and LCDproc's table of these adapters. */
#include "daemon/backend/serial/adapters.h"

#include <stdio.h>

enum { LOS_PANEL_KEY = 0xfe, LOS_PANEL_COLUMNS = 5, EZIO_ANSWER = 0xfd };

/* FE, then a byte with the column in its high half and one bit for the row in its low half. */
static int measure_los_panel(const uint8_t *bytes, int count)
{
	if (bytes[0] != LOS_PANEL_KEY)
		return FRAME_RUBBISH;
	if (count < 2)
		return FRAME_UNFINISHED;
	if (bytes[1] >> 4 >= LOS_PANEL_COLUMNS || __builtin_popcount(bytes[1] & 0x0f) != 1)
		return FRAME_RUBBISH;
	return 2;
}

static void take_los_panel(struct serial_input *input, const uint8_t *frame, int64_t came_at UNUSED)
{
	char label[24];

	snprintf(label, sizeof label, "%d_%d", 1 + (frame[1] >> 4), 1 + __builtin_ctz(frame[1]));
	serial_device_tap(input, label);
}

/* There are two generations of firmware, with a code each. */
static const struct ezio_key {
	uint8_t old_code, new_code;
	const char *label;
} ezio_keys[] = {
	{ 0x4f, 0xbf, NULL },  { 0x4b, 0xbb, "4_1" }, { 0x4d, 0xbe, "4_2" },
	{ 0x47, 0xbd, "4_3" }, { 0x4e, 0xb7, "4_4" },
};

static const struct ezio_key *find_ezio_key(uint8_t code)
{
	for (int i = 0; i < COUNT(ezio_keys); i++)
		if (code == ezio_keys[i].old_code || code == ezio_keys[i].new_code)
			return &ezio_keys[i];
	return NULL;
}

static int measure_ezio(const uint8_t *bytes, int count)
{
	if (bytes[0] != EZIO_ANSWER)
		return FRAME_RUBBISH;
	if (count < 2)
		return FRAME_UNFINISHED;
	return find_ezio_key(bytes[1]) ? 2 : FRAME_RUBBISH;
}

static void take_ezio(struct serial_input *input, const uint8_t *frame, int64_t came_at)
{
	serial_device_hold(input, find_ezio_key(frame[1])->label, came_at);
}

static const struct serial_dialect los_panel_dialect = { .measure = measure_los_panel,
							 .take = take_los_panel };
static const struct serial_dialect ezio_dialect = { .measure = measure_ezio, .take = take_ezio };

enum { LCDSERIALIZER, VDR_LCD, PERTELIAN, LOS_PANEL, EZIO, PICANLCD, VDR_WAKEUP };

const char *const serial_adapter_names[] = { "lcdserializer", "vdr-lcd",  "pertelian",	"los-panel",
					     "ezio",	      "picanlcd", "vdr-wakeup", NULL };

const struct serial_adapter serial_adapters[] = {
	[LCDSERIALIZER] = {
		.speed = 9600,
		.escape = 0xfe,
		/*
		 * The original has eight wires. The Arduino sketches that ask for this type have four,
		 * and pass a function set on. So any function set would ruin one or the other.
		 */
		.lacks = LACKS_FUNCTION_SET,
		.special_data = { 0xfe, 0xfe },
	},
	[VDR_LCD] = {
		.speed = 9600,
		.escape = 0xfe,
		.special_data = { 0xfe, 0xfe },
	},
	[PERTELIAN] = {
		.speed = 9600,
		.eight_bit = true,
		.escape = 0xfe,
		.lacks = LACKS_HOME, /* both of its codes switch the light */
		.special_data = { 0xfe, 0xfe },
		.light_on = { 2, { 0xfe, 0x03 } },
		.light_off = { 2, { 0xfe, 0x02 } },
	},
	[LOS_PANEL] = {
		.speed = 9600,
		.escape = 0xfe,
		.special_data = { 0xfd, 0xfe },
		.brightness_command = 0xfd,
		.key_dialect = &los_panel_dialect,
		/* As on a telephone, whose 2, 4, 6 and 8 serve as arrows. */
		.usual_keys = "2_1 Up\n1_2 Left\n2_2 Enter\n3_2 Right\n2_3 Down\n1_4 Escape\n",
		.keypad = { .first_x = 1, .last_x = LOS_PANEL_COLUMNS, .last_y = 4 },
	},
	[EZIO] = {
		.speed = 2400,
		.escape = 0xfe,
		.pause = 41 * MILLISECOND, /* LCDd's 40, and one to spare */
		.has_slow_addresses = true,
		.lacks = LACKS_ENTRY_MODE, /* 06 asks for the keys */
		.special_data = { 0xfe, 0xfe },
		.greeting = { 2, { 0xfe, 0x28 } },
		.key_dialect = &ezio_dialect,
		.key_request = 0x06,
		.usual_keys = "4_1 Enter\n4_2 Up\n4_3 Down\n4_4 Escape\n", /* as pfSense has them */
		.keypad = { .first_x = 4, .last_x = 4, .last_y = 4 },
	},
	[PICANLCD] = {
		.speed = 9600,
		.eight_bit = true,
		.escape = 0x11,
		.special_data = { 0x00, 0x1f },
		.data_escape = 0x12,
	},
	[VDR_WAKEUP] = {
		.speed = 9600,
		.escape = 0xc0,
		.special_data = { 0xc0, 0xcf },
		.data_escape = 0xc5, /* C4, plus the controller's number from 1 */
		.greeting = { 2, { 0xc5, ' ' } }, /* which chooses that controller for bare data too */
		.farewell = { 1, { 0xcf } },
		.light_on = { 1, { 0xc8 } },
		.light_off = { 1, { 0xc9 } },
	},
};
