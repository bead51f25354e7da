#include "clients/screens/values.h"

#include <math.h>
#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/escape.h"
#include "clients/screens/reference.h"
#include "common/words.h"

#define SPACES " \t\r\n"

void values_init(struct values *values, const struct config *config, void (*log)(const char *line))
{
	*values = (struct values){
		.config = config,
		.log = log,
		.list = allocate((size_t)config->value_count, sizeof *values->list),
		.traces = allocate((size_t)config->trace_count, sizeof *values->traces),
		.first_expiry = NEVER,
		.pages_may_change = true,
	};
}

static void forget_text(struct value *value)
{
	for (int i = 0; i < value->line_count; i++)
		passage_finish(&value->lines[i]);
	free(value->lines);
	passage_finish(&value->whole);
	value->whole = (struct passage){ 0 };
	value->lines = NULL;
	value->line_count = 0;
}

void values_finish(struct values *values)
{
	for (int i = 0; i < values->config->value_count; i++)
		forget_text(&values->list[i]);
	for (int i = 0; i < values->config->trace_count; i++)
		free(values->traces[i].lines);
	free(values->list);
	free(values->traces);
}

void values_log(const struct values *values, int index, const char *text)
{
	char line[sizeof(struct error) + 2 * (size_t)CONFIG_NAME_MAX];

	snprintf(line, sizeof line, "value %s: %s", values->config->values[index].name, text);
	values->log(line);
}

void values_doubt(struct values *values, int index, const char *text, const char *complaint)
{
	struct error doubt;

	if (values->list[index].has_doubt_in_log)
		return;
	values->list[index].has_doubt_in_log = true;
	error_set(&doubt, "\"%.60s\" %s", text, complaint);
	values_log(values, index, doubt.text);
}

void values_doubt_number(struct values *values, int index, const char *text)
{
	if (number_find(text).kind == NUMBER_AMBIGUOUS)
		values_doubt(values, index, text,
			     "has no number that is certain, as its comma could mark thousands or "
			     "decimals; have it printed without the comma");
	else
		values_doubt(values, index, text,
			     "has no number, so a condition that needs one is false");
}

static void log_excess(struct values *values, int index)
{
	struct error excess;

	if (values->list[index].has_limit_in_log)
		return;
	values->list[index].has_limit_in_log = true;
	error_set(&excess, "it has more than %d lines, and the rest are left out",
		  VALUES_LINES_MAX);
	values_log(values, index, excess.text);
}

static void split_lines(struct values *values, int index)
{
	struct value *value = &values->list[index];
	bool has_named_fields = values->config->values[index].has_named_fields;

	for (const char *text = value->whole.text; *text;) {
		size_t length = strcspn(text, "\n");
		bool is_blank = strspn(text, " \t\r") == length;

		if (!is_blank && value->line_count == VALUES_LINES_MAX) {
			log_excess(values, index);
			return;
		}
		/* A key's command gets a long line uncut if it is JSON. */
		if (!is_blank)
			passage_init(ALLOCATE_APPEND(value->lines, value->line_count), text, length,
				     has_named_fields || length > PASSAGE_LINE_MAX);
		text += length + (text[length] ? 1 : 0);
	}
}

/* text is NULL unless the value is known. */
static void replace(struct values *values, int index, enum value_state state, const char *text)
{
	const struct value_config *config = &values->config->values[index];
	struct value *value = &values->list[index];

	if (value->state == state && (!text || strcmp(text, value->whole.text) == 0))
		return;
	forget_text(value);
	value->state = state;
	if (text)
		passage_init(&value->whole, text, strlen(text), config->has_named_fields);
	if (text && config->is_split)
		split_lines(values, index);
	values->have_changed = true;
	if (config->decides_pages)
		values->pages_may_change = true;
}

static void extend_trace(struct values *values, int index, bool is_gap)
{
	const struct trace_config *config = &values->config->traces[index];
	struct trace *trace = &values->traces[index];
	int each_value = config->is_of_each_line ? config->reference.value : NO_VALUE;
	int wanted = config->is_of_each_line ? values->list[each_value].line_count : 1;

	while (trace->line_count < wanted) {
		float *readings = ALLOCATE_APPEND(trace->lines, trace->line_count)->readings;

		for (int i = 0; i < VALUES_TRACE_LENGTH; i++)
			readings[i] = NAN;
	}
	for (int line = 0; line < trace->line_count; line++) {
		float *readings = trace->lines[line].readings;
		struct scope scope = { values, each_value, line };

		memmove(readings, readings + 1, (VALUES_TRACE_LENGTH - 1) * sizeof *readings);
		readings[VALUES_TRACE_LENGTH - 1] =
			is_gap ? NAN : (float)values_number(scope, config->reference);
	}
	values->have_changed = true;
}

static void extend_traces(struct values *values, int index, bool is_gap)
{
	const struct config *config = values->config;

	for (int i = 0; config->values[index].is_graphed && i < config->trace_count; i++)
		if (config->traces[i].reference.value == index)
			extend_trace(values, i, is_gap);
}

static void set_expiry(struct values *values, int index, int64_t time, bool fails)
{
	values->list[index].expires_at = time;
	values->list[index].fails_at_expiry = fails;
	values->first_expiry = MIN(values->first_expiry, time);
}

void values_set(struct values *values, int index, const char *text, int64_t time)
{
	const struct value_config *config = &values->config->values[index];
	bool would_be_overdue = config->source != SOURCE_FOLLOW && config->expires >= config->every;

	replace(values, index, VALUE_KNOWN, text);
	set_expiry(values, index, config->expires == NEVER ? NEVER : time + config->expires,
		   would_be_overdue);
	extend_traces(values, index, false);
}

void values_discard(struct values *values, int index)
{
	replace(values, index, VALUE_FAILED, NULL);
}

void values_fail(struct values *values, int index)
{
	struct value *value = &values->list[index];

	if (value->state == VALUE_KNOWN && value->expires_at != NEVER)
		value->fails_at_expiry = true;
	else
		replace(values, index, VALUE_FAILED, NULL);
	extend_traces(values, index, true);
}

int64_t values_expire(struct values *values, int64_t now)
{
	if (now < values->first_expiry)
		return values->first_expiry;
	values->first_expiry = NEVER;
	for (int i = 0; i < values->config->value_count; i++) {
		const struct value *value = &values->list[i];

		if (value->state != VALUE_KNOWN)
			continue;
		if (now < value->expires_at) {
			values->first_expiry = MIN(values->first_expiry, value->expires_at);
			continue;
		}
		replace(values, i, value->fails_at_expiry ? VALUE_FAILED : VALUE_EXPIRED, NULL);
		extend_traces(values, i, true);
	}
	return values->first_expiry;
}

static bool is_read_alike(const struct value_config *a, const struct value_config *b)
{
	if (a->source != b->source || a->built_in != b->built_in || a->expires != b->expires)
		return false;
	return !a->text || strcmp(a->text, b->text) == 0;
}

static void inherit_traces(struct values *values, int index, struct values *old, int old_index)
{
	for (int i = 0; i < values->config->trace_count; i++) {
		const struct trace_config *trace = &values->config->traces[i];

		for (int j = 0; trace->reference.value == index && j < old->config->trace_count;
		     j++) {
			const struct trace_config *other = &old->config->traces[j];

			if (other->reference.value != old_index ||
			    !reference_has_same_field(other->reference, trace->reference) ||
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
		const struct value_config *config = &values->config->values[i];
		int j = config_find_value(old->config, config->name);

		if (j == NO_VALUE || !is_read_alike(config, &old->config->values[j]))
			continue;
		replace(values, i, old->list[j].state, old->list[j].whole.text);
		set_expiry(values, i, old->list[j].expires_at, old->list[j].fails_at_expiry);
		if (config->scale == old->config->values[j].scale &&
		    config->offset == old->config->values[j].offset)
			inherit_traces(values, i, old, j);
	}
}

const struct passage *values_passage(struct scope scope, int index)
{
	const struct value *value = &scope.values->list[index];

	if (index == scope.each_value)
		return scope.each_line < value->line_count ? &value->lines[scope.each_line] : NULL;
	return value->state == VALUE_KNOWN ? &value->whole : NULL;
}

/* Where "each" divides a value, its first line is the first that is not blank. */
static const struct passage *first_line_of(struct scope scope, int index)
{
	const struct value *value = &scope.values->list[index];

	if (index != scope.each_value && value->line_count)
		return &value->lines[0];
	return values_passage(scope, index);
}

static enum picked pick(struct scope scope, struct reference reference, char *text)
{
	const struct passage *passage = values_passage(scope, reference.value);
	const struct passage *line = first_line_of(scope, reference.value);

	if (!passage)
		return PICKED_NOTHING;
	if (reference.name) {
		enum picked picked = passage_pick_named(passage, reference.name, text);

		if (picked == PICKED_NOTHING && scope.values->on_missing_field)
			scope.values->on_missing_field(scope, reference);
		return picked;
	}
	if (!reference.field)
		passage_copy_line(line, text);
	else if (!passage_pick_numbered(line, reference.field, text))
		return PICKED_NOTHING;
	return PICKED_TEXT;
}

static void find_number(const struct value_config *config, struct field *field)
{
	struct number number = number_find(field->text);
	char rounded[sizeof field->text];
	const char *rest;
	double whole;

	field->is_ambiguous = number.kind == NUMBER_AMBIGUOUS;
	field->number = number.value * config->scale + config->offset;
	if (!isfinite(field->number)) {
		field->number = NAN;
		return;
	}
	field->is_all_number =
		words_leading_decimal(field->text, &whole, &rest) && !rest[strspn(rest, SPACES)];
	if (!config_is_scaled(config))
		return;

	/* What is compared is what is shown, without the error of binary fractions. */
	number_write(rounded, sizeof rounded, field->number, DECIMALS_AS_READ);
	words_decimal(rounded, &field->number);
	if (field->is_all_number)
		memcpy(field->text, rounded, sizeof rounded);
}

void values_look_up(struct scope scope, struct reference reference, struct field *field)
{
	enum picked picked = pick(scope, reference, field->text);
	const char *text = field->text;

	field->is_known = picked != PICKED_NOTHING;
	field->is_all_number = field->is_ambiguous = false;
	field->number = NAN;
	if (!field->is_known)
		*field->text = '\0';
	escape_remove(field->text);
	if (picked == PICKED_TEXT)
		find_number(&scope.values->config->values[reference.value], field);

	/* A whole value is not empty if any of its lines has text. */
	if (field->is_known && reference_is_whole(reference))
		text = values_passage(scope, reference.value)->text;
	field->is_empty = picked == PICKED_EMPTY || !text[strspn(text, SPACES)];
}

double values_number(struct scope scope, struct reference reference)
{
	struct field field;

	values_look_up(scope, reference, &field);
	if (field.is_ambiguous)
		values_doubt_number(scope.values, reference.value, field.text);
	return field.number;
}

const struct trace_line *values_trace(struct scope scope, int index)
{
	const struct trace *trace = &scope.values->traces[index];
	int line = scope.values->config->traces[index].is_of_each_line ? scope.each_line : 0;

	return line < trace->line_count ? &trace->lines[line] : NULL;
}
