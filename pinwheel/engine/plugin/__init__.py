"""The pytest side. Either this package or `hooks` may be named as the plugin."""

pytest_plugins = ["pinwheel.engine.plugin.hooks"]
