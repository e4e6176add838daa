import pytest

from pinwheel.cli.main import _run
from pinwheel.formats.text import BadInput


@pytest.fixture
def verify(tmp_path, capsys):
    """The exit status, and all that was said."""

    def verify(text, *options):
        (path := tmp_path / "schedule").write_bytes(text if type(text) is bytes else text.encode())
        try:
            status = _run(["verify", str(path), *options])
        except BadInput as error:
            return 2, str(error)
        return status, "".join(capsys.readouterr())

    return verify


def holds(periods, slots, problem):
    """The definitions, on slots that cover every window of the repeating schedule."""
    allowed = {"packing": range(1, 99), "covering": (0, 1), "exact": (1,)}[problem]
    return (problem != "covering" or None not in slots) and all(
        slots[start : start + a].count(task) in allowed
        for task, a in enumerate(periods)
        for start in range(len(slots) - a)
    )
