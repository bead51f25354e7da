/* The number in a text. Commands print units and labels around it, as in "temp=48.3'C". */
#pragma once

#include "common/macros.h"

struct number {
	enum { NUMBER_NONE, NUMBER_FOUND, NUMBER_AMBIGUOUS } kind; /* the last as in "1,234" */
	double value;						   /* NAN unless it is found */
	const char *start, *end;
};

/* The first one. Times, dates, addresses and the digits of a word, as in "eth0", are none. */
struct number number_find(const char *text);

/* If text is only a number, or one with a unit as in "90 %", returns the unit. Otherwise NULL. */
const char *number_unit(const char *text, struct number *number);

/* The seconds since midnight, if text begins with a time such as "7:00" or "09:44:10 pm". */
bool number_time_of_day(const char *text, int *seconds, const char **rest);

enum { DECIMALS_AS_READ = -1 };

/* With DECIMALS_AS_READ it has as many as it needs, up to six. */
void number_write(char *text, size_t size, double number, int decimals);
