#include "clients/screens/slots.h"

#include <string.h>

#include "clients/lib/allocate.h"
#include "clients/lib/rows.h"
#include "common/paging.h"

void slots_init(struct slots *slots, const struct pages *pages)
{
	*slots = (struct slots){
		.pages = pages, .room = PAGES_MAX, .turn_ends = NEVER, .are_outdated = true
	};
	for (int priority = 0; priority < PRIORITIES; priority++)
		slots->rings[priority].rotates = priority_rotates((enum priority)priority);
}

void slots_forget_sent(struct slot *slot)
{
	drawing_clear(&slot->sent.drawing);
	free(slot->sent.keys);
	slot->sent = (struct sent){ 0 };
}

static void finish_ring(struct ring *ring)
{
	for (int i = 0; i < ring->count; i++)
		slots_forget_sent(&ring->slots[i]);
	free(ring->slots);
}

void slots_finish(struct slots *slots)
{
	for (int priority = 0; priority < PRIORITIES; priority++)
		finish_ring(&slots->rings[priority]);
	finish_ring(&slots->gone);
	finish_ring(&slots->gone_last);
}

/* If it was the current one, the next takes its place. That may be one that has yet to be added. */
static void remove_slot(struct ring *ring, int index, struct ring *gone)
{
	if (ring->slots[index].sent.exists)
		*ALLOCATE_APPEND(gone->slots, gone->count) = ring->slots[index];
	ring->count--;
	memmove(ring->slots + index, ring->slots + index + 1,
		(size_t)(ring->count - index) * sizeof *ring->slots);
	if (index < ring->current)
		ring->current--;
}

static void remove_slots(struct slots *slots, struct ring *ring, const struct page_class *class,
			 int wanted)
{
	int current = ring->current;

	for (int i = ring->count - 1; i >= 0; i--)
		if (!wanted || ring->slots[i].is_spoiled || !pages_has(class, &ring->slots[i].page))
			remove_slot(ring, i, i == current ? &slots->gone_last : &slots->gone);
	while (ring->count > wanted)
		remove_slot(ring, ring->count - (ring->current == ring->count - 1 ? 2 : 1),
			    &slots->gone);
}

/* The current slot keeps its page. If that has gone, the page after it is the next to show. */
static void update_ring(struct slots *slots, struct ring *ring, const struct page_class *class,
			int wanted)
{
	bool has_begun = ring->count && (ring->slots->sent.exists || ring->slots->is_spoiled);
	int first = has_begun ? pages_find_place(class, &ring->slots[ring->current].page) : 0;

	remove_slots(slots, ring, class, wanted);
	while (ring->count < wanted) {
		struct slot *slot = ALLOCATE_APPEND(ring->slots, ring->count);

		snprintf(slot->id, sizeof slot->id, PAGING_SCREEN_ID, ++slots->last_number);
	}
	if (ring->current >= ring->count || !has_begun)
		ring->current = 0;
	for (int ahead = 0; ahead < ring->count; ahead++) {
		bool is_before = ahead == ring->count - 1 && ahead > 1;
		int place = first + (is_before ? class->count - 1 : ahead);

		ring->slots[(ring->current + ahead) % ring->count].page =
			class->pages[place % class->count];
	}
}

/* Returns the slot's place in its ring, or -1. */
static int find(const struct slots *slots, const char *id, int *priority)
{
	for (*priority = 0; *id && *priority < PRIORITIES; ++*priority) {
		const struct ring *ring = &slots->rings[*priority];

		/* It is usually the current one or the next. */
		for (int ahead = 0; ahead < ring->count; ahead++) {
			int index = (ring->current + ahead) % ring->count;

			if (strcmp(ring->slots[index].id, id) == 0)
				return index;
		}
	}
	return -1;
}

/* A page under a lasting one still shows if the user hides that in the panel's menu. */
void slots_update(struct slots *slots)
{
	int left = MAX(slots->room, 1), shown_priority;
	bool shows = find(slots, slots->shown, &shown_priority) >= 0, is_covered = false;

	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--) {
		const struct page_class *class = &slots->pages->classes[priority];
		struct ring *ring = &slots->rings[priority];

		update_ring(slots, ring, class,
			    MIN(class->count, ring->rotates ? left : MIN(left, 2)));
		left -= ring->count;
		ring->can_show = !is_covered || (shows && priority == shown_priority);
		is_covered |= class->is_lasting;
	}
	if (find(slots, slots->shown, &shown_priority) < 0)
		slots->turn_ends = NEVER;
	slots->are_outdated = false;
	slots->page_updates = slots->pages->updates;
}

void slots_switch_file(struct slots *slots, const struct config *config)
{
	for (struct ring *ring = slots->rings; ring < slots->rings + PRIORITIES; ring++) {
		for (int i = 0; i < ring->count; i++) {
			pages_translate(&ring->slots[i].page, config);
			ring->slots[i].sent.screen = NULL;
		}
	}
}

const struct slot *slots_find(const struct slots *slots, const char *id)
{
	int priority, index = find(slots, id, &priority);

	return index < 0 ? NULL : &slots->rings[priority].slots[index];
}

void slots_note_shown(struct slots *slots, const char *id)
{
	if (strcmp(id, slots->shown) == 0)
		return;
	snprintf(slots->shown, sizeof slots->shown, "%s", id);
	slots->turn_ends = NEVER;
	slots->are_outdated = true;

	int priority, index = find(slots, id, &priority);
	if (index >= 0 && slots->rings[priority].rotates)
		slots->rings[priority].current = index;
}

int64_t slots_turn(struct slots *slots, int64_t now)
{
	int priority, index = find(slots, slots->shown, &priority);

	if (index < 0)
		return NEVER;

	const struct page_class *class = &slots->pages->classes[priority];
	struct ring *ring = &slots->rings[priority];
	struct slot *slot = &ring->slots[index];
	if (index != ring->current || class->count < 2 || (ring->rotates && ring->count > 1))
		return NEVER;
	if (slots->turn_ends == NEVER)
		slots->turn_ends =
			now +
			(slot->sent.duration ? slot->sent.duration : ROWS_TURN_TICKS) * ROWS_TICK;
	if (now < slots->turn_ends)
		return slots->turn_ends;
	if (ring->count > 1)
		ring->current = (index + 1) % ring->count;
	else
		slot->page =
			class->pages[(pages_find_place(class, &slot->page) + 1) % class->count];
	slots->turn_ends = NEVER;
	slots->are_outdated = true;
	return now;
}

bool slots_is_near(const struct ring *ring, int index)
{
	int ahead = (index - ring->current + ring->count) % ring->count;

	return ring->can_show && (ahead <= 1 || ahead == ring->count - 1);
}

bool slots_is_offered(const struct ring *ring, int index)
{
	return ring->rotates || index == ring->current;
}

static void ask_for_values_of(const struct slots *slots, const struct ring *ring, int index,
			      struct schedule *schedule)
{
	const struct page *page = &ring->slots[index % ring->count].page;

	for (int y = 0; page->screen && y < pages_count_rows(slots->pages, page); y++) {
		const struct value_list *uses = &page->screen->rows[page->first_row + y].uses;

		for (int i = 0; i < uses->count; i++)
			schedule_ask_for(schedule, uses->values[i]);
	}
}

void slots_ask_for_values(const struct slots *slots, struct schedule *schedule)
{
	bool is_highest = true;

	for (int priority = PRIORITIES - 1; priority > PRIORITY_HIDDEN; priority--) {
		const struct ring *ring = &slots->rings[priority];

		if (!ring->count || !ring->can_show)
			continue;
		ask_for_values_of(slots, ring, ring->current, schedule);
		if (is_highest || strcmp(ring->slots[ring->current].id, slots->shown) == 0)
			ask_for_values_of(slots, ring, ring->current + 1, schedule);
		is_highest = false;
	}
}
