import pytest


def pytest_addoption(pluginmanager: pytest.PytestPluginManager) -> None:
    # Loaded here and not by an entry point, so that the user's other pytest runs stay as they are.
    pluginmanager.import_plugin("pinwheel.engine.plugin.hooks")
