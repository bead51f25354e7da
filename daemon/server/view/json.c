#include "daemon/server/view/json.h"

#include <inttypes.h>
#include <string.h>

#include "common/printable.h"
#include "daemon/text/decode.h"

static void put(struct json *json, const char *text)
{
	evbuffer_add(json->out, text, strlen(text));
}

static void begin_value(struct json *json, const char *key)
{
	if (json->needs_comma)
		put(json, ",");
	if (key) {
		put(json, "\"");
		put(json, key);
		put(json, "\":");
	}
	json->needs_comma = true;
}

void json_open(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	evbuffer_add(json->out, &bracket, 1);
	json->needs_comma = false;
}

void json_close(struct json *json, char bracket)
{
	evbuffer_add(json->out, &bracket, 1);
	json->needs_comma = true;
}

/* Writes one byte or, for a control character of two, both. Returns how many it took. */
static size_t escape(const unsigned char *bytes, bool is_utf8, char **to)
{
	static const char digits[] = "0123456789abcdef";
	/* JSON allows DEL and the C1 controls, but a terminal may print this. */
	bool is_c1 = is_utf8 && bytes[0] == 0xc2 && bytes[1] < 0xa0;
	unsigned char byte = is_c1 ? bytes[1] : bytes[0];

	if (is_c1 || byte < ' ' || byte == 0x7f || (byte > 0x7f && !is_utf8)) {
		*to = stpcpy(*to, "\\u00");
		*(*to)++ = digits[byte >> 4];
		*(*to)++ = digits[byte & 0x0f];
		return is_c1 ? 2 : 1;
	}
	if (byte == '"' || byte == '\\')
		*(*to)++ = '\\';
	*(*to)++ = (char)byte;
	return 1;
}

void json_string_cut(struct json *json, const char *key, const char *text, size_t limit)
{
	char piece[256], *end = piece;

	begin_value(json, key);
	if (!text) {
		put(json, "null");
		return;
	}
	size_t length = printable_length(text, limit);
	bool is_utf8 = printable_is_utf8(text, length);
	*end++ = '"';
	for (size_t at = 0; at < length;) {
		at += escape((const unsigned char *)text + at, is_utf8, &end);
		if (end > piece + sizeof piece - 8) {
			evbuffer_add(json->out, piece, (size_t)(end - piece));
			end = piece;
		}
	}
	*end++ = '"';
	evbuffer_add(json->out, piece, (size_t)(end - piece));
}

void json_string(struct json *json, const char *key, const char *text)
{
	json_string_cut(json, key, text, text ? strlen(text) : 0);
}

void json_number(struct json *json, const char *key, int64_t number)
{
	begin_value(json, key);
	evbuffer_add_printf(json->out, "%" PRId64, number);
}

void json_bool(struct json *json, const char *key, bool truth)
{
	begin_value(json, key);
	put(json, truth ? "true" : "false");
}
