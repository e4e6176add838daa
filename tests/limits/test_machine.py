"""A container's cores and memory, read from made-up control groups."""

import os
from types import SimpleNamespace

import psutil
import pytest

from pinwheel.limits import Pool, machine

GB = 2**30
V1 = "5:cpu,cpuacct:/docker/1f\n4:memory:/docker/1f\n1:name=systemd:/\n0::/\n"
NO_V1_LIMIT = 9223372036854771712


def version_1(folder, quota, memory):
    return {
        f"cpu,cpuacct/{folder}/cpu.cfs_quota_us": quota,
        f"cpu,cpuacct/{folder}/cpu.cfs_period_us": 100000,
        f"memory/{folder}/memory.limit_in_bytes": memory,
    }


@pytest.fixture
def container(tmp_path, monkeypatch):
    """Puts this process into the given groups, on a host with 64 cores and 256 GB."""
    monkeypatch.setattr(psutil, "Process", SimpleNamespace)  # with no affinity, as on macOS
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=256 * GB))
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_ALL_GROUPS", tmp_path)

    def enter(own_groups, files):
        if own_groups is not None:
            (tmp_path / "own").write_text(own_groups)
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return enter


CONTAINERS = {
    "not Linux": (None, {}, 64, 256),
    "v2": ("0::/\n", {"cpu.max": "200000 100000", "memory.max": 4 * GB}, 2, 4),
    "v2, no limit": ("0::/\n", {"cpu.max": "max 100000", "memory.max": "max"}, 64, 256),
    "v2, part of a core": ("0::/\n", {"cpu.max": "10000 100000"}, 1, 256),
    "v2, past the host": ("0::/\n", {"cpu.max": "9900000 100000", "memory.max": 2**50}, 64, 256),
    "v2, limits above": (
        "0::/pod/job\n",
        {"pod/cpu.max": "250000 100000", "pod/memory.max": GB, "pod/job/memory.max": 8 * GB},
        3,
        1,
    ),
    "v1, seen from the host": (V1, version_1("docker/1f", 400000, 2 * GB), 4, 2),
    "v1, seen from inside": (V1, version_1(".", 400000, 2 * GB), 4, 2),
    "v1, no limit": (V1, version_1(".", -1, NO_V1_LIMIT), 64, 256),
    "v1, another's limits": (V1, version_1("docker/2e", 400000, 2 * GB), 64, 256),
    "unreadable": ("nonsense\n\n0::/\n", {"cpu.max": "5 0", "memory.max/x": 1}, 64, 256),
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_the_tightest_limit_counts(container, name):
    own_groups, files, cores, gigabytes = CONTAINERS[name]
    container(own_groups, files)
    assert (machine.cores(), machine.total_memory()) == (cores, gigabytes * GB)


def test_workers_share_the_containers_memory(container):
    container("0::/\n", {"cpu.max": "200000 100000", "memory.max": 3 * GB})
    assert Pool(size=8)._memory == GB
