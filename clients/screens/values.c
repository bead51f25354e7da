#include "clients/screens/values.h"

#include <math.h>
#include <string.h>

#include "clients/allocate.h"
#include "common/printable.h"
#include "common/words.h"

#define BLANKS " \t\r\n"

void values_init(struct values *values, const struct config *config)
{
	*values = (struct values){
		.config = config,
		.list = allocate((size_t)config->value_count, sizeof *values->list),
		.traces = allocate((size_t)config->trace_count, sizeof *values->traces),
	};
}

static void forget(struct value *value)
{
	for (int i = 0; i < value->line_count; i++)
		free(value->lines[i]);
	free(value->lines);
	*value = (struct value){ 0 };
}

void values_finish(struct values *values)
{
	for (int i = 0; i < values->config->value_count; i++)
		forget(&values->list[i]);
	for (int i = 0; i < values->config->trace_count; i++)
		free(values->traces[i].lines);
	free(values->list);
	free(values->traces);
}

static bool is_read_alike(const struct value_config *a, const struct value_config *b)
{
	if (a->source != b->source || a->built_in != b->built_in || strcmp(a->name, b->name) != 0)
		return false;
	if (a->scale != b->scale || a->offset != b->offset || a->is_split != b->is_split)
		return false;
	return a->expires == b->expires && (!a->text || strcmp(a->text, b->text) == 0);
}

static void inherit_traces(struct values *values, int index, struct values *old, int old_index)
{
	for (int i = 0; i < values->config->trace_count; i++) {
		const struct trace_config *trace = &values->config->traces[i];

		for (int j = 0; trace->reference.value == index && j < old->config->trace_count;
		     j++) {
			const struct trace_config *other = &old->config->traces[j];

			if (other->reference.value != old_index ||
			    other->reference.field != trace->reference.field ||
			    other->is_of_each_line != trace->is_of_each_line)
				continue;
			values->traces[i] = old->traces[j];
			old->traces[j] = (struct trace){ 0 };
		}
	}
}

void values_inherit(struct values *values, struct values *old)
{
	for (int i = 0; i < values->config->value_count; i++) {
		for (int j = 0; j < old->config->value_count; j++) {
			if (!is_read_alike(&values->config->values[i], &old->config->values[j]))
				continue;
			values->list[i] = old->list[j];
			old->list[j] = (struct value){ 0 };
			inherit_traces(values, i, old, j);
		}
	}
}

static void extend_trace(struct values *values, int index)
{
	const struct trace_config *config = &values->config->traces[index];
	struct trace *trace = &values->traces[index];
	int value = config->reference.value;
	int wanted = config->is_of_each_line ? values->list[value].line_count : 1;
	struct field field;

	while (trace->line_count < wanted) {
		float *readings = ALLOCATE_APPEND(trace->lines, trace->line_count)->readings;

		for (int i = 0; i < VALUES_TRACE_LENGTH; i++)
			readings[i] = NAN;
	}
	for (int line = 0; line < trace->line_count; line++) {
		float *readings = trace->lines[line].readings;

		values_look_up((struct scope){ values, value, line }, config->reference, &field);
		memmove(readings, readings + 1, (VALUES_TRACE_LENGTH - 1) * sizeof *readings);
		readings[VALUES_TRACE_LENGTH - 1] = (float)field.number;
	}
}

static bool is_same(const struct value *a, const struct value *b)
{
	if (a->is_known != b->is_known || a->has_failed != b->has_failed ||
	    a->has_text != b->has_text || a->line_count != b->line_count)
		return false;
	for (int i = 0; i < a->line_count; i++)
		if (strcmp(a->lines[i], b->lines[i]) != 0)
			return false;
	return true;
}

static void replace(struct values *values, int index, struct value value)
{
	const struct config *config = values->config;

	if (!is_same(&values->list[index], &value)) {
		values->have_changed = true;
		if (config->values[index].decides_pages)
			values->pages_may_change = true;
	}
	forget(&values->list[index]);
	values->list[index] = value;
	for (int i = 0; config->values[index].is_graphed && i < config->trace_count; i++) {
		if (config->traces[i].reference.value == index) {
			extend_trace(values, i);
			values->have_changed = true;
		}
	}
}

static void add_line(struct value *value, const char *start, size_t length)
{
	char line[VALUES_LINE_BYTES_MAX + 5]; /* to see the character in which it is cut */

	while (length && start[length - 1] == '\r')
		length--;
	snprintf(line, sizeof line, "%.*s", (int)length, start);
	line[printable_length(line, VALUES_LINE_BYTES_MAX)] = '\0';
	*ALLOCATE_APPEND(value->lines, value->line_count) = allocate_text(line);
}

void values_set(struct values *values, int index, const char *text, int64_t now)
{
	const struct value_config *config = &values->config->values[index];
	struct value value = {
		.is_known = true,
		.has_text = text[strspn(text, BLANKS)],
		.expires_at = config->expires == NEVER ? NEVER : now + config->expires,
	};

	if (!config->is_split)
		add_line(&value, text, strcspn(text, "\n"));
	while (config->is_split && *text && value.line_count < VALUES_LINES_MAX) {
		size_t length = strcspn(text, "\n");

		if (strspn(text, " \t\r") < length)
			add_line(&value, text, length);
		text += length + (text[length] ? 1 : 0);
	}
	replace(values, index, value);
}

void values_fail(struct values *values, int index)
{
	replace(values, index, (struct value){ .has_failed = true });
}

int64_t values_expire(struct values *values, int64_t now)
{
	int64_t next = NEVER;

	for (int i = 0; i < values->config->value_count; i++) {
		const struct value *value = &values->list[i];

		if (value->is_known && now >= value->expires_at)
			replace(values, i, (struct value){ 0 });
		else if (value->is_known)
			next = MIN(next, value->expires_at);
	}
	return next;
}

const char *values_line(struct scope scope, int index)
{
	const struct value *value = &scope.values->list[index];
	int line = index == scope.each_value ? scope.each_line : 0;

	if (line < value->line_count)
		return value->lines[line];
	return value->is_known && line == 0 ? "" : NULL;
}

/* Each tab ends a field, so that one may be empty. Blanks divide only as runs. */
static bool copy_field(const char *line, int number, char *text, size_t size)
{
	bool has_tabs = strchr(line, '\t');

	for (;; number--) {
		if (!has_tabs)
			line += strspn(line, " ");

		size_t length = strcspn(line, has_tabs ? "\t" : " ");
		if (number == 1) {
			snprintf(text, size, "%.*s", (int)length, line);
			return has_tabs || length;
		}
		if (!line[length])
			return false;
		line += length + 1;
	}
}

void values_format_number(char *text, size_t size, double number, int decimals)
{
	enum { MOST_DECIMALS = 6 };

	snprintf(text, size, "%.*f", decimals == DECIMALS_AS_READ ? MOST_DECIMALS : decimals,
		 number);
	if (decimals == DECIMALS_AS_READ && strchr(text, '.')) {
		char *last = strchr(text, '\0') - 1;

		while (*last == '0')
			last--;
		last[*last == '.' ? 0 : 1] = '\0';
	}
	if (*text == '-' && !strpbrk(text, "123456789"))
		memmove(text, text + 1, strlen(text));
}

void values_look_up(struct scope scope, struct reference reference, struct field *field)
{
	const struct value_config *config = &scope.values->config->values[reference.value];
	const char *line = values_line(scope, reference.value), *rest;

	field->is_known = line;
	field->is_number = false;
	field->number = NAN;
	*field->text = '\0';
	if (line && reference.field == WHOLE_LINE)
		snprintf(field->text, sizeof field->text, "%s", line);
	else if (line)
		field->is_known =
			copy_field(line, reference.field, field->text, sizeof field->text);
	if (!field->is_known || !words_leading_decimal(field->text, &field->number, &rest))
		return;
	field->number = field->number * config->scale + config->offset;
	field->is_number = !rest[strspn(rest, BLANKS)] && isfinite(field->number);
	if (!field->is_number || (config->scale == 1 && config->offset == 0))
		return;

	/* What is compared is what is shown, without the error of binary fractions. */
	values_format_number(field->text, sizeof field->text, field->number, DECIMALS_AS_READ);
	words_decimal(field->text, &field->number);
}

static int compare(struct field *field, const char *constant)
{
	char *text = field->text + strspn(field->text, BLANKS), *end = strchr(text, '\0');
	double number;

	if (field->is_number && words_decimal(constant, &number))
		return (field->number > number) - (field->number < number);
	while (end > text && strchr(BLANKS, end[-1]))
		*--end = '\0';
	return strcmp(text, constant);
}

bool values_hold(struct scope scope, const struct condition *condition)
{
	struct reference reference = condition->reference;
	struct field field;

	if (reference.value == NO_VALUE)
		return true;
	values_look_up(scope, reference, &field);
	if (!field.is_known)
		return false;

	int order = compare(&field, condition->constant);
	switch (condition->comparison) {
	case IS_EQUAL:
		return order == 0;
	case IS_NOT_EQUAL:
		return order != 0;
	case IS_LESS:
		return order < 0;
	case IS_AT_MOST:
		return order <= 0;
	case IS_GREATER:
		return order > 0;
	case IS_AT_LEAST:
		return order >= 0;
	case IS_NOT_EMPTY:
		break;
	}
	if (reference.field == WHOLE_LINE && reference.value != scope.each_value)
		return scope.values->list[reference.value].has_text;
	return order != 0;
}

const struct trace_line *values_trace(struct scope scope, int index)
{
	const struct trace *trace = &scope.values->traces[index];
	int line = scope.values->config->traces[index].is_of_each_line ? scope.each_line : 0;

	return line < trace->line_count ? &trace->lines[line] : NULL;
}
