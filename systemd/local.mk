dist_unit_DATA = systemd/lcdmuxd.service systemd/lcdmuxd.socket systemd/lcdmux-sysinfo.service

install-data-hook:
	cd '$(DESTDIR)$(unitdir)' && \
		$(SED) -i -e 's|=/usr/sbin/|=$(sbindir)/|' -e 's|=/usr/bin/|=$(bindir)/|' \
		lcdmuxd.service lcdmux-sysinfo.service
