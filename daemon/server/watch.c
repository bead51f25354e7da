#include "daemon/server/watch.h"

#include "daemon/base/events.h"
#include "daemon/view/snapshot.h"

void watch_update(struct session *session)
{
	struct panel_report report;

	if (!session->watching || session_is_full(session))
		return;
	struct evbuffer *frame = evbuffer_new();
	if (!frame)
		return;
	session->hub->owner.report(session->hub->owner.context, &report);
	if (session->terminal.columns)
		ansi_draw(frame, &report.glass, &session->terminal, true);
	else
		snapshot_text(frame, &report.glass, true);
	if (events_copy_if_changed(session->last_frame, frame))
		session_send_data(session, frame);
	evbuffer_free(frame);
}
