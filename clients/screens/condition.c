#include "clients/screens/condition.h"

#include <math.h>
#include <string.h>

#include "clients/screens/quotes.h"
#include "clients/screens/reference.h"
#include "common/words.h"

#define BLANKS " \t"
#define SIGNS "=!<>"

static bool is_ordering(enum comparison comparison)
{
	return comparison >= IS_LESS;
}

/* As in "50 and v < 60", but not in "up and running". */
static bool has_second_condition(const struct config *config, const char *constant)
{
	static const char *const joints[] = { " and ", " or ", "&&", "||" };

	for (int i = 0; i < COUNT(joints); i++) {
		const char *rest = strcasestr(constant, joints[i]);

		if (!rest)
			continue;
		rest += strlen(joints[i]);
		if (strpbrk(rest, SIGNS) || reference_is_known(config, rest + strspn(rest, BLANKS)))
			return true;
	}
	return false;
}

static bool has_comment(const char *constant)
{
	for (const char *sign = constant; (sign = strpbrk(sign + 1, "#;"));)
		if (strchr(BLANKS, sign[-1]) || *sign == ';')
			return true;
	return false;
}

/* Returns what to do instead, or NULL if the constant looks as if it were meant. */
static const char *find_mistake(const struct config *config, const struct condition *condition)
{
	const char *constant = condition->constant;

	if (has_second_condition(config, constant))
		return "give each condition a \"when\" line or an {if} of its own";
	if (has_comment(constant))
		return "a comment needs a line of its own";
	if (reference_is_known(config, constant))
		return "to compare with the value of that name, put it in { }";
	if (*constant == '{' && constant[1] != '}' && strchr(constant, '}'))
		return "there is no value of that name";
	if (is_ordering(condition->comparison) && number_find(constant).kind == NUMBER_AMBIGUOUS)
		return "write a number without its comma";
	return NULL;
}

static void warn_of_mistake(struct config *config, const struct condition *condition)
{
	const struct built_in *built_in = config->values[condition->reference.value].built_in;
	const char *advice = find_mistake(config, condition);
	struct number number;
	const char *unit = number_unit(condition->constant, &number);

	if (advice)
		config_warn(config,
			    "\"%.60s\" is compared as text; %s. Quotes around it say that "
			    "text is meant",
			    condition->constant, advice);
	else if (built_in && built_in->style == SHOWN_AS_AMOUNT && unit && *unit && *unit != 'B')
		config_warn(config, "the unit of \"%.60s\" is ignored; write the number of bytes",
			    condition->constant);
}

/* Braces that hold no value's name are text, as they were before values could be compared. */
static bool parse_operand(struct config *config, char *text, struct condition *condition,
			  struct value_list *list, struct error *error)
{
	char *last = strchr(text, '\0') - 1;

	if (*text == '{' && *last == '}') {
		*last = '\0';
		if (reference_is_known(config, text + 1))
			return reference_parse(config, text + 1, &condition->other, list, error);
		*last = '}';
	}

	const char *constant = quotes_remove(text, QUOTED_CONSTANT);
	condition->constant = config_keep_text(config, constant);
	if (constant == text)
		warn_of_mistake(config, condition);
	return true;
}

/* A line that is copied from a web page may have no-break spaces. Those in a constant stay. */
static void make_spaces_plain(char *text)
{
	static const char space[] = "\u00a0";

	for (char *found; (found = strstr(text, space));) {
		const char *sign = text + strcspn(text, SIGNS);

		if (found > sign + strspn(sign, BLANKS SIGNS))
			return;
		memset(found, ' ', strlen(space));
	}
}

bool condition_parse(struct config *config, char *text, struct condition *condition,
		     struct value_list *list, struct error *error)
{
	static const char *const signs[] = {
		[IS_NOT_EMPTY] = "", [IS_EQUAL] = "=",	 [IS_NOT_EQUAL] = "!=", [IS_LESS] = "<",
		[IS_AT_MOST] = "<=", [IS_GREATER] = ">", [IS_AT_LEAST] = ">=",	NULL,
	};

	make_spaces_plain(text);

	char *name_end = text + strcspn(text, BLANKS SIGNS);
	char *sign = name_end + strspn(name_end, BLANKS), *sign_end = sign + strspn(sign, SIGNS);
	char *operand = sign_end + strspn(sign_end, BLANKS), word[4];

	snprintf(word, sizeof word, "%.*s", (int)(sign_end - sign), sign);

	int comparison = strcmp(word, "==") == 0 ? IS_EQUAL : words_find(signs, word);
	if (comparison < 0 || (comparison == IS_NOT_EMPTY) != !*operand)
		return fail(error, "it must be a value's name, which may be followed by one of = "
				   "!= < <= > >= and a constant or a {value}");
	*condition = (struct condition){ .comparison = (enum comparison)comparison,
					 .other.value = NO_VALUE };
	*name_end = '\0';
	if (!reference_parse(config, text, &condition->reference, list, error))
		return false;
	return !*operand || parse_operand(config, operand, condition, list, error);
}

static const char *trim(char *text)
{
	words_trim_end(text, BLANKS "\r");
	return text + strspn(text, BLANKS "\r");
}

/* One side of a comparison. */
struct operand {
	const char *text;
	double number;	    /* or NAN */
	bool is_all_number; /* with no unit */
	int seconds;	    /* since midnight, or -1 */
};

static struct operand operand_of_field(struct field *field)
{
	struct operand operand = { trim(field->text), field->number, field->is_all_number, -1 };
	const char *rest;

	number_time_of_day(operand.text, &operand.seconds, &rest);
	return operand;
}

/* A constant is a number or a time only if nothing else is in it. */
static struct operand operand_of_constant(const char *constant)
{
	struct operand operand = { constant, NAN, false, -1 };
	struct number number;
	const char *rest;

	const char *unit = number_unit(constant, &number);
	if (unit)
		operand.number = number.value;
	operand.is_all_number = unit && words_decimal(constant, &number.value);
	if (number_time_of_day(constant, &operand.seconds, &rest) && *rest)
		operand.seconds = -1;
	return operand;
}

static bool is_equal(const struct operand *left, const struct operand *right)
{
	if (left->is_all_number && right->is_all_number)
		return left->number == right->number;
	return strcmp(left->text, right->text) == 0;
}

/* The sign of the result gives their order. It is NAN, and so has none, if that is not known. */
static double subtract(struct scope scope, const struct condition *condition,
		       const struct operand *left, const struct operand *right)
{
	int value = condition->reference.value, other = condition->other.value;

	if (right->seconds >= 0 && left->seconds >= 0)
		return left->seconds - right->seconds;
	if (right->seconds >= 0)
		values_doubt(scope.values, value, left->text, "is no time of day");
	else if (!isnan(right->number) && !isnan(left->number))
		return left->number - right->number;
	else if (!isnan(right->number))
		values_doubt_number(scope.values, value, left->text);
	else if (other != NO_VALUE && left->seconds >= 0)
		values_doubt(scope.values, other, right->text, "is no time of day");
	else if (other != NO_VALUE && !isnan(left->number))
		values_doubt_number(scope.values, other, right->text);
	else
		return (double)strcmp(left->text, right->text);
	return NAN;
}

static bool compare(struct scope scope, const struct condition *condition,
		    const struct operand *left, const struct operand *right)
{
	if (!is_ordering(condition->comparison))
		return is_equal(left, right) == (condition->comparison == IS_EQUAL);

	double difference = subtract(scope, condition, left, right);
	switch (condition->comparison) {
	case IS_LESS:
		return difference < 0;
	case IS_AT_MOST:
		return difference <= 0;
	case IS_GREATER:
		return difference > 0;
	default:
		return difference >= 0;
	}
}

/* A misspelt field would keep an alert away in silence. --once says more than this of its own. */
static bool look_up_to_compare(struct scope scope, struct reference reference, struct field *field)
{
	values_look_up(scope, reference, field);
	if (!field->is_known && reference.name && values_passage(scope, reference.value) &&
	    !scope.values->on_missing_field)
		values_doubt(scope.values, reference.value, reference.name,
			     "is none of its fields, so a comparison with that is false");
	return field->is_known;
}

bool condition_holds(struct scope scope, const struct condition *condition)
{
	struct field field, other;

	if (condition->comparison == IS_NOT_EMPTY) {
		values_look_up(scope, condition->reference, &field);
		return field.is_known && !field.is_empty;
	}
	if (!look_up_to_compare(scope, condition->reference, &field))
		return false;

	struct operand left = operand_of_field(&field), right;
	if (condition->other.value == NO_VALUE)
		right = operand_of_constant(condition->constant);
	else if (look_up_to_compare(scope, condition->other, &other))
		right = operand_of_field(&other);
	else
		return false;
	return compare(scope, condition, &left, &right);
}
