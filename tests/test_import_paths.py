"""One import name, and the paths and snippets of earlier releases."""

import ast
import inspect
import shutil
import subprocess
import sys

import pytest

import pinwheel
from pinwheel import strategies
from pinwheel.import_paths import MOVED
from tests.conftest import EXAMPLES, ROOT

# From the `__all__` lists and the docs of each released commit.
NAMES = (ROOT / "tests/stored/released-names.txt").read_text("utf-8")
SNIPPETS = (ROOT / "tests/stored/released-snippets.txt").read_text("utf-8").split("# ----\n")


def runs(folder, program):
    done = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_released_names_import_and_are_no_copies(tmp_path):
    same = (
        "from strategies.graphs import yes_graphs as a; assert a is pinwheel.strategies.yes_graphs"
    )
    moved = "\n".join(f"import {old}" for old in MOVED)
    runs(tmp_path, f"{NAMES}\n{moved}\nimport pinwheel\n{same}")


@pytest.mark.slow
@pytest.mark.parametrize("snippet", SNIPPETS, ids=range(len(SNIPPETS)))
def test_a_released_snippet_runs(tmp_path, snippet):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    runs(tmp_path, snippet)


def test_the_names_load_lazily_and_beside_a_users_own_folders(tmp_path):
    for name in ("strategies", "properties"):
        (tmp_path / name).mkdir()
        for file in ("__init__.py", "domains.py", "graphs.py"):
            (tmp_path / name / file).write_text("IS_MINE = True")
    program = """if True:
        import sys, pinwheel
        assert not {"z3", "hypothesis", "numpy", "networkx"} & sys.modules.keys()
        from pinwheel import *
        from pinwheel.strategies import yes_graphs
        assert callable(challenge) and claim("mine")(lambda graph: None).prop.domain.extent
        import properties.domains, strategies.graphs
        assert properties.domains.IS_MINE and strategies.graphs.IS_MINE
    """
    runs(tmp_path, program)


@pytest.mark.parametrize("has_init_files", [True, False])
def test_no_module_of_a_users_is_hidden(tmp_path, has_init_files):
    """The user has a module or a package for every name that could be taken for ours."""
    folders = ("properties", "strategies")
    names = {name for name in MOVED if name.startswith(folders)}
    names |= {"properties.claims", "properties.mine", "strategies.graphs", "strategies.yes_graphs"}
    if has_init_files:  # in the other run, these two are folders with further modules inside
        names = {name for name in names if name.count(".") < 3}
        names |= {"properties.harness.results", "properties.challenge.results"}
    packages = {
        name.rsplit(".", depth)[0] for name in names for depth in range(1, name.count(".") + 1)
    }
    for name in packages:
        tmp_path.joinpath(*name.split(".")).mkdir(parents=True, exist_ok=True)
        if has_init_files:
            tmp_path.joinpath(*name.split("."), "__init__.py").touch()
    for name in names - packages:
        tmp_path.joinpath(*name.split(".")).with_suffix(".py").write_text("IS_MINE = True")
    checks = [f"import {name}; assert {name}.IS_MINE" for name in sorted(names - packages)]
    ours = "import pinwheel.properties.claims as ours; assert not hasattr(ours, 'IS_MINE')"
    runs(tmp_path, "\n".join(["import pinwheel", *checks, ours]))


def test_the_stubs_say_what_the_modules_offer():
    def body(name):
        return ast.parse((ROOT / "pinwheel" / name).read_text("utf-8")).body

    assert ast.literal_eval(body("__init__.pyi")[-1].value) == sorted(pinwheel.__all__)
    functions = {n.name: n.args for n in body("strategies.pyi") if isinstance(n, ast.FunctionDef)}
    constants = {n.target.id for n in body("strategies.pyi") if isinstance(n, ast.AnnAssign)}
    assert {*functions, *constants} == set(strategies.__all__)
    for name, stated in functions.items():
        parameters = inspect.signature(getattr(strategies, name)).parameters
        assert [a.arg for a in stated.args + stated.kwonlyargs] == list(parameters), name
