/* Matrix Orbital's commands, for its own displays and for those that copy them. */
#pragma once

#include "daemon/backend/serial_display.h"

/* Each command is this byte, and then one of those below. */
enum { MTXORB_COMMAND = 0xfe };

enum {
	MTXORB_LIGHT_ON = 0x42, /* for so many minutes; 0 is for good */
	MTXORB_WRAP_ON = 0x43,
	MTXORB_WRAP_OFF = 0x44,
	MTXORB_LIGHT_OFF = 0x46,
	MTXORB_MOVE = 0x47, /* column and row, from 1 */
	MTXORB_UNDERLINE_ON = 0x4a,
	MTXORB_UNDERLINE_OFF = 0x4b,
	MTXORB_DEFINE = 0x4e,
	MTXORB_CONTRAST = 0x50,
	MTXORB_SCROLL_OFF = 0x52,
	MTXORB_BLOCK_ON = 0x53,
	MTXORB_BLOCK_OFF = 0x54,
	MTXORB_OUTPUT_OFF = 0x56,
	MTXORB_OUTPUT_ON = 0x57,
	MTXORB_CLEAR = 0x58,
};

enum { MTXORB_MOVE_BYTES = 4, MTXORB_ARGUMENTS_MAX = 1 + CELL_HEIGHT };

/* For struct addressed_ops. */
void mtxorb_write(struct addressed *device, int x, int y, const uint8_t *codes, int count);
void mtxorb_move(struct addressed *device, int x, int y);
void mtxorb_define(struct addressed *device, int slot, const struct bitmap *glyph);

extern const struct serial_dialect mtxorb_dialect;
