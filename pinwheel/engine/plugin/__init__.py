"""Our pytest plugin. To load it, name either this package or its module `hooks`."""

pytest_plugins = ["pinwheel.engine.plugin.hooks"]
