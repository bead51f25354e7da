dist_man_MANS = docs/lcdmux.1 docs/lcdmux.conf.5 docs/lcdmuxd.8
dist_doc_DATA = README.md

manualdir = $(docdir)/docs
dist_manual_DATA = \
	docs/architecture.md docs/configuration.md docs/devices.md docs/keys.md docs/limits.md \
	docs/messages.md docs/migration.md docs/panel.png docs/performance.md docs/programs.md \
	docs/protocol.md docs/recipes.md docs/screens.md docs/service.md docs/testing.md \
	docs/text.md docs/troubleshooting.md docs/views.md docs/wiring.md
