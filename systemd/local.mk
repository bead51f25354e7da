dist_unit_DATA = systemd/lcdmuxd.service systemd/lcdmux-sysinfo.service
unit_edits = -e 's|=/usr/sbin/|=$(sbindir)/|' -e 's|=/usr/bin/|=$(bindir)/|'

if HAVE_SYSTEMD
dist_unit_DATA += systemd/lcdmuxd.socket
else
# Without libsystemd the daemon can neither say that it is ready nor feed the watchdog.
unit_edits += -e 's|^Type=notify|Type=exec|' -e '/^WatchdogSec=/d'
endif

install-data-hook:
	cd '$(DESTDIR)$(unitdir)' && $(SED) -i $(unit_edits) lcdmuxd.service lcdmux-sysinfo.service
