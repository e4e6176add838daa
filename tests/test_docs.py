"""The manual's snippets run, and print what it says that they print."""

import os
import re
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from pinwheel.engine.reports import kernel
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MAIN_JOB = "pytest -n auto properties/"


def blocks(page, language):
    fenced = re.findall(rf"^ *```{language}\n(.*?)^ *```", page.read_text("utf-8"), re.M | re.S)
    return list(map(dedent, fenced))


def with_blocks(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def matches(expected, output):
    """Whether the pieces between the dots occur in order, from the start to the end."""
    first, *rest = (piece.strip() for piece in expected.split("..."))
    if not rest or not output.strip().startswith(first):
        return output.strip() == first
    place = 0
    for piece in (first, *rest):
        if (place := output.find(piece, place)) < 0:
            return False
        place += len(piece)
    return output.strip().endswith(rest[-1])


@pytest.fixture
def checkout(tmp_path, without_coq):
    """Looks like a checkout, but what the commands write lands here."""
    for name in ("examples", "properties"):
        (tmp_path / name).symlink_to(ROOT / name)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PY_IGNORE_IMPORTMISMATCH": "1"}
    # The cores are busy with other tests. A challenge ends as soon as it has refuted its variant.
    environment["PYTEST_XDIST_AUTO_NUM_WORKERS"] = "0"
    environment["PYTEST_ADDOPTS"] = "--hypothesis-seed=0 --challenge-budget=60"
    return {"cwd": tmp_path, "env": environment, "capture_output": True, "encoding": "utf-8"}


def run_commands(page, checkout, narrowed):
    if narrowed:
        checkout["env"]["PYTEST_ADDOPTS"] += " --hypothesis-profile=quick"
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, expected = step.partition("\n")
        if narrowed and command.startswith(MAIN_JOB):
            command += " -k marker_products_share"
        done = subprocess.run(command, shell=True, **checkout)
        assert matches(expected, done.stdout), f"$ {command}\n{done.stdout}"
        assert done.returncode in (0, 1) and not done.stderr, f"$ {command}\n{done.stderr}"


@with_blocks("console")
def test_commands(page, checkout):
    run_commands(page, checkout, narrowed=True)  # `make test` has just run the whole main job


@pytest.mark.slow
def test_the_tutorial_with_the_whole_main_job(checkout):
    run_commands(ROOT / "docs/tutorial.md", checkout, narrowed=False)


@with_blocks("python")
def test_snippets(page, checkout):
    for snippet in blocks(page, "python"):
        done = subprocess.run([sys.executable, "-c", snippet], **checkout)
        assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    for target in re.findall(r"\]\((?!https:)([^)#]+)", text):
        assert (page.parent / target).exists(), target
    for target, anchor in re.findall(r"\]\(([\w./]*\.md)?#([^)]+)", text):
        other = (page.parent / target).read_text("utf-8") if target else text
        headings = re.findall(r"^#+ (.*)", other, re.M)
        assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
    for target in re.findall(r"(?:^|`)make ([a-z-]+)", text, re.M):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text(), target


def test_the_ledger_is_current(pinwheel):
    # The page shows the ledger after `pinwheel prove --coq`, which test_coq_audit.py runs.
    ledger = pinwheel("claims", "--markdown").stdout.replace(kernel.UNCHECKED, kernel.CHECKED)
    assert ledger in (ROOT / "docs/claims.md").read_text("utf-8")
