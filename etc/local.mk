sysusersdir = $(prefix)/lib/sysusers.d
completiondir = $(datadir)/bash-completion/completions
exampledir = $(docdir)/examples

dist_udevrules_DATA = etc/60-lcdmux.rules
dist_sysusers_DATA = etc/sysusers.d/lcdmux.conf
dist_completion_DATA = etc/completions/lcdmux
dist_example_DATA = etc/examples/gpio.conf etc/examples/i2c.conf etc/examples/parport.conf

# A configuration that is there already, or has been edited, is the user's. The folder lcdmux is for
# those of further panels.
configurations = lcdmux.conf lcdmux-screens.conf
EXTRA_DIST += etc/lcdmux.conf etc/lcdmux-screens.conf

install-data-local:
	$(MKDIR_P) '$(DESTDIR)$(sysconfdir)/lcdmux' '$(DESTDIR)$(completiondir)'
	for name in $(configurations); do \
		installed='$(DESTDIR)$(sysconfdir)'/$$name; \
		test -e "$$installed" || test -L "$$installed" || \
			$(INSTALL_DATA) $(srcdir)/etc/$$name "$$installed" || exit; \
	done
	ln -sf lcdmux '$(DESTDIR)$(completiondir)/lcdmuxd'

uninstall-local:
	for name in $(configurations); do \
		installed='$(DESTDIR)$(sysconfdir)'/$$name; \
		if cmp -s $(srcdir)/etc/$$name "$$installed"; then rm "$$installed"; fi; \
	done
	rmdir '$(DESTDIR)$(sysconfdir)/lcdmux' 2>/dev/null || true
	rm -f '$(DESTDIR)$(completiondir)/lcdmuxd'
