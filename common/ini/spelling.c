#include "common/ini/spelling.h"

#include <ctype.h>
#include <string.h>

#include "common/macros.h"

enum { WORD_MAX = 32 };

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, changes and swaps of neighbours. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
	int cost[WORD_MAX + 1][WORD_MAX + 1] = { 0 };

	for (int i = 0; i <= a_length; i++) {
		for (int j = 0; j <= b_length; j++) {
			cost[i][j] = i + j;
			if (!i || !j)
				continue;
			cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
					 cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
				cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
		}
	}
	return cost[a_length][b_length];
}

void spelling_consider(struct spelling *spelling, const char *candidate)
{
	int length = (int)strnlen(spelling->word, WORD_MAX),
	    its_length = (int)strnlen(candidate, WORD_MAX);
	int distance = edit_distance(spelling->word, length, candidate, its_length);

	if (distance <= (MAX(length, its_length) + 1) / 3 &&
	    (!spelling->nearest || distance < spelling->distance)) {
		spelling->nearest = candidate;
		spelling->distance = distance;
	}
}
