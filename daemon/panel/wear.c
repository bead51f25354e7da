#include "daemon/panel/wear.h"

#include "common/macros.h"

#define TIME_A_CHANGE (600 * SECOND)
enum { BURST = 100 };

bool wear_is_caused(const struct levels *before, const struct levels *after)
{
	return before->lit != after->lit || before->brightness != after->brightness ||
	       before->contrast != after->contrast || before->colour != after->colour;
}

int64_t wear_allowed_at(const struct wear *wear, const struct levels *levels)
{
	int changes_in_debt = levels->lit ? BURST - 1 : BURST - 2;

	return wear->paid_off_at - changes_in_debt * TIME_A_CHANGE;
}

void wear_count(struct wear *wear, int64_t now)
{
	wear->paid_off_at = MAX(wear->paid_off_at, now) + TIME_A_CHANGE;
}
