services = systemd/lcdmuxd.service systemd/lcdmux-screens.service systemd/lcdmux-sysinfo.service
dist_unit_DATA = $(services)

# A further panel has a file and a runtime folder of its own, and leaves LCDd alone.
further_service = systemd/lcdmuxd@.service
nodist_unit_DATA = $(further_service)
CLEANFILES += $(further_service)
$(further_service): systemd/lcdmuxd.service systemd/local.mk
	$(AM_V_GEN)$(MKDIR_P) $(@D) && $(SED) -e '/=lcdproc\.service$$/d' \
		-e 's|^Description=Character LCD|& "%i",|' \
		-e 's|^ExecStart=.*|& --config /etc/lcdmux/%i.conf|' \
		-e 's|^RuntimeDirectory=.*|&-%i|' $< >$@

unit_edits = -e 's|=/usr/sbin/|=$(sbindir)/|' -e 's|=/usr/bin/|=$(bindir)/|' \
	-e 's| /etc/lcdmux/| $(sysconfdir)/lcdmux/|'

# Without the library, the daemon can neither take a socket nor tell systemd how it is.
if HAVE_SYSTEMD
dist_unit_DATA += systemd/lcdmuxd.socket
else
unit_edits += -e '/^Type=notify/d' -e '/^WatchdogSec=/d'
endif

install-data-hook:
	cd '$(DESTDIR)$(unitdir)' && $(SED) -i $(unit_edits) $(notdir $(services) $(further_service))
