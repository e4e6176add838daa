import pytest


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    # For the `construction` fixture, with its options --mutant and --construction.
    pluginmanager.import_plugin("pinwheel.engine.plugin.hooks")
