#include "daemon/view/json.h"

#include <inttypes.h>
#include <string.h>

#include "daemon/text/decode.h"

static void begin_value(struct json *json, const char *key)
{
	if (json->needs_comma)
		evbuffer_add(json->out, ",", 1);
	if (key)
		evbuffer_add_printf(json->out, "\"%s\":", key);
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

void json_string(struct json *json, const char *key, const char *text)
{
	begin_value(json, key);
	if (!text) {
		evbuffer_add_printf(json->out, "null");
		return;
	}
	bool utf8 = decode_is_utf8(text, strlen(text));
	evbuffer_add(json->out, "\"", 1);
	for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
		/* JSON allows DEL and the C1 controls, but a terminal may print this. */
		if (utf8 && byte[0] == 0xc2 && byte[1] < 0xa0)
			evbuffer_add_printf(json->out, "\\u%04x", *++byte);
		else if (*byte < ' ' || *byte == 0x7f || (*byte > 0x7f && !utf8))
			evbuffer_add_printf(json->out, "\\u%04x", *byte);
		else if (*byte == '"' || *byte == '\\')
			evbuffer_add_printf(json->out, "\\%c", *byte);
		else
			evbuffer_add(json->out, byte, 1);
	}
	evbuffer_add(json->out, "\"", 1);
}

void json_number(struct json *json, const char *key, int64_t number)
{
	begin_value(json, key);
	evbuffer_add_printf(json->out, "%" PRId64, number);
}

void json_truth(struct json *json, const char *key, bool truth)
{
	begin_value(json, key);
	evbuffer_add_printf(json->out, truth ? "true" : "false");
}
