#include "daemon/scene/likeness.h"

#include <limits.h>
#include <stdlib.h>

enum { EDITS_MAX = 32, DIAGONALS = 2 * EDITS_MAX + 3, UNREACHED = INT_MIN / 2 };

/*
 * Ukkonen's edit distance: after each edit, how far into a each diagonal has come. Diagonal d is
 * where the position in b is d ahead of that in a. It takes little more than a pass over the text.
 */
bool likeness_is_close(const char32_t *a, int a_length, const char32_t *b, int b_length)
{
	int allowed = MIN(MAX(a_length, b_length) * 2 / 5, EDITS_MAX),
	    last_diagonal = b_length - a_length;
	int storage[DIAGONALS], *reach = storage + DIAGONALS / 2;

	if (abs(last_diagonal) > allowed)
		return false;
	for (int i = 0; i < DIAGONALS; i++)
		storage[i] = UNREACHED;
	reach[0] = -1;
	for (int edits = 0; edits <= allowed; edits++) {
		int below = UNREACHED;

		for (int d = -MIN(edits, a_length); d <= MIN(edits, b_length); d++) {
			int at = MAX(MAX(reach[d], reach[d + 1]) + 1, below);

			below = reach[d];
			at = CLAMP(at, MAX(0, -d), MIN(a_length, b_length - d));
			while (at < a_length && at + d < b_length && a[at] == b[at + d])
				at++;
			reach[d] = at;
		}
		if (reach[last_diagonal] == a_length)
			return true;
	}
	return false;
}
