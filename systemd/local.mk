services = systemd/lcdmuxd.service systemd/lcdmuxd@.service systemd/lcdmux-screens.service \
	systemd/lcdmux-sysinfo.service
dist_unit_DATA = $(services)
unit_edits = -e 's|=/usr/sbin/|=$(sbindir)/|' -e 's|=/usr/bin/|=$(bindir)/|' \
	-e 's| /etc/lcdmux/| $(sysconfdir)/lcdmux/|'

# Without the library, the daemon can neither take a socket nor tell systemd how it is.
if HAVE_SYSTEMD
dist_unit_DATA += systemd/lcdmuxd.socket
else
unit_edits += -e '/^Type=notify/d' -e '/^WatchdogSec=/d'
endif

install-data-hook:
	cd '$(DESTDIR)$(unitdir)' && $(SED) -i $(unit_edits) $(notdir $(services))
