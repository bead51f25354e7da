#include "daemon/scene/menu/address.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "common/words.h"

enum { FIELDS_MAX = 8 };

static const struct form {
	int fields, digits, base;
	long highest;
	char divider;
} forms[] = { { 4, 3, 10, 0xff, '.' }, { 8, 4, 16, 0xffff, ':' } };

/* Not inet_pton(), which refuses leading zeroes in version 4. */
static bool parse(const char *text, const struct form *form, long fields[FIELDS_MAX])
{
	bool in_range = true;

	for (int i = 0; i < form->fields; i++) {
		char *end;

		fields[i] = strtol(text, &end, form->base);
		if (fields[i] < 0 || fields[i] > form->highest)
			in_range = false;
		if (end == text || *end != (i + 1 < form->fields ? form->divider : '\0'))
			return false;
		text = end + 1;
	}
	return in_range;
}

static void format(char *text, const struct form *form, const long fields[FIELDS_MAX], int digits)
{
	*text = '\0';
	for (int i = 0; i < form->fields; i++) {
		if (i)
			words_append(text, ADDRESS_TEXT_MAX, "%c", form->divider);
		words_append(text, ADDRESS_TEXT_MAX, form->base == 10 ? "%0*lu" : "%0*lx", digits,
			     (unsigned long)fields[i]);
	}
}

void address_spell_out(const char *value, bool v6, char text[ADDRESS_TEXT_MAX])
{
	long fields[FIELDS_MAX] = { 0 };
	uint16_t words[FIELDS_MAX];

	if (v6 && inet_pton(AF_INET6, value, words) == 1)
		for (int i = 0; i < FIELDS_MAX; i++)
			fields[i] = ntohs(words[i]);
	else if (!parse(value, &forms[v6], fields))
		memset(fields, 0, sizeof fields);
	format(text, &forms[v6], fields, forms[v6].digits);
}

void address_turn_digit(char *text, bool v6, int position, int direction)
{
	const struct form *form = &forms[v6];
	long fields[FIELDS_MAX] = { 0 };
	long *field = &fields[position / (form->digits + 1)];
	long weight = 1;

	parse(text, form, fields);
	for (int digit = position % (form->digits + 1) + 1; digit < form->digits; digit++)
		weight *= form->base;
	*field += direction * weight;
	if (*field < 0 || *field > form->highest)
		*field = direction > 0 ? 0 : form->highest;
	format(text, form, fields, form->digits);
}

bool address_shorten(char *text, bool v6)
{
	long fields[FIELDS_MAX] = { 0 };
	bool valid = parse(text, &forms[v6], fields);

	format(text, &forms[v6], fields, 1);
	return valid;
}
