#include "protocol/framer.h"

#include <arpa/telnet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A stray IAC SB must not swallow the connection. Real subnegotiations are far shorter. */
enum { SUBNEGOTIATION_MAX = 256 };

/* Whether the byte belongs to telnet negotiation (RFC 854). Option codes include LF, CR and NUL. */
static bool take_telnet(struct framer *framer, unsigned char byte)
{
	switch (framer->telnet) {
	case TELNET_NONE:
		framer->telnet = byte == IAC ? TELNET_COMMAND : TELNET_NONE;
		return byte == IAC;
	case TELNET_COMMAND:
		framer->subnegotiation_length = 0;
		if (byte == SB)
			framer->telnet = TELNET_SUB;
		else
			framer->telnet = byte >= WILL && byte <= DONT ? TELNET_OPTION : TELNET_NONE;
		return byte >= xEOF;
	case TELNET_OPTION:
		framer->telnet = TELNET_NONE;
		break;
	case TELNET_SUB:
		if (++framer->subnegotiation_length > SUBNEGOTIATION_MAX)
			framer->telnet = TELNET_NONE;
		else if (byte == IAC)
			framer->telnet = TELNET_SUB_COMMAND;
		break;
	case TELNET_SUB_COMMAND:
		framer->telnet = byte == SE ? TELNET_NONE : TELNET_SUB;
		break;
	}
	return true;
}

static void consume(struct span *input, size_t count)
{
	input->bytes += count;
	input->count -= count;
}

static size_t bytes_before_end(const struct span *input)
{
	size_t count = 0;

	for (; count < input->count; count++) {
		char byte = input->bytes[count];

		if (byte == '\n' || byte == '\r' || byte == '\0')
			break;
	}
	return count;
}

static bool keep(struct framer *framer, const char *bytes, size_t count)
{
	char *grown = realloc(framer->partial, framer->length + count + 1);

	if (!grown)
		return false;
	memcpy(grown + framer->length, bytes, count);
	framer->partial = grown;
	framer->length += count;
	grown[framer->length] = '\0';
	return true;
}

static char *refuse(struct framer *framer, const char *bytes, size_t count, bool ended)
{
	snprintf(framer->refused_start, sizeof framer->refused_start, "%s%.*s",
		 framer->length ? framer->partial : "", (int)count, bytes);
	framer_finish(framer);
	framer->skipping = !ended;
	return framer->refused_start;
}

char *framer_skip_line(struct framer *framer)
{
	return refuse(framer, "", 0, false);
}

void framer_release_line(struct framer *framer)
{
	if (framer->partial && !framer->length)
		framer_finish(framer);
}

enum frame framer_next(struct framer *framer, struct span *input, size_t limit, char **line)
{
	framer_release_line(framer);
	while (input->count) {
		if (!framer->length && !framer->skipping &&
		    take_telnet(framer, (unsigned char)*input->bytes)) {
			consume(input, 1);
			continue;
		}
		char *start = input->bytes;
		size_t count = bytes_before_end(input);
		bool ended = count < input->count;

		consume(input, ended ? count + 1 : count);
		if (framer->skipping) {
			framer->skipping = !ended;
		} else if (framer->length + count > limit) {
			*line = refuse(framer, start, count, ended);
			return FRAME_TOO_LONG;
		} else if (framer->length || !ended) {
			if (!keep(framer, start, count)) {
				*line = refuse(framer, start, count, ended);
				return FRAME_NO_MEMORY;
			}
			if (ended) {
				*line = framer->partial;
				framer->length = 0;
				return FRAME_LINE;
			}
		} else if (count) {
			start[count] = '\0';
			*line = start;
			return FRAME_LINE;
		}
	}
	return FRAME_NONE;
}

void framer_finish(struct framer *framer)
{
	free(framer->partial);
	framer->partial = NULL;
	framer->length = 0;
}
