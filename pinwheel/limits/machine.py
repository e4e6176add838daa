"""How many cores and how much memory this process may use.

psutil gives the figures of the whole machine. A container on Linux usually has less: it runs in a
*control group* (cgroup), whose limits are in files under /sys/fs/cgroup. With a limit of two cores,
for example, the file `cpu.max` holds "200000 100000": so many microseconds of work in each period
of so many. The groups form a tree of folders, and the limits of all the groups above a process
apply to it too. There are two layouts, versions 1 and 2, and both are read here.
"""

import os
from collections.abc import Iterator
from math import ceil
from pathlib import Path, PurePosixPath

_OWN_GROUPS = Path("/proc/self/cgroup")
_ALL_GROUPS = Path("/sys/fs/cgroup")


def cores() -> int:
    """Return the number of cores that this process can keep busy, which is at least one."""
    import psutil  # slow to import

    process = psutil.Process()
    allowed = process.cpu_affinity() if hasattr(process, "cpu_affinity") else []  # not on macOS
    limits = [len(allowed) or os.cpu_count() or 1]
    for folder in _group_folders("cpu"):
        version_2 = _numbers(folder / "cpu.max")
        version_1 = _numbers(folder / "cpu.cfs_quota_us") + _numbers(folder / "cpu.cfs_period_us")
        for numbers in (version_2, version_1):
            if len(numbers) == 2:  # a group with no limit has a period, but no quota
                quota, period = numbers
                limits.append(ceil(quota / period))
    return min(limits)


def total_memory() -> int:
    """Return the bytes of memory that this process and its children may use together."""
    import psutil

    limits = [psutil.virtual_memory().total]
    for folder in _group_folders("memory"):
        limits += _numbers(folder / "memory.max")  # version 2
        limits += _numbers(folder / "memory.limit_in_bytes")  # version 1
    return min(limits)


def _group_folders(resource: str) -> Iterator[Path]:
    """Yield the folders that may limit this process's "cpu" or "memory". Some may not exist.

    Each line of /proc/self/cgroup names a group, as "4:cpu,cpuacct:/docker/1f" in version 1 or
    "0::/user.slice" in version 2. Inside a container the group's own files may lie at the top of
    the tree instead, and the top is always among the folders.
    """
    for line in _text(_OWN_GROUPS).splitlines():
        _, _, rest = line.partition(":")
        resources, _, group = rest.partition(":")
        if not resources:
            top = _ALL_GROUPS
        elif resource in resources.split(","):
            top = _ALL_GROUPS / resources
        else:
            continue
        path = PurePosixPath(group.lstrip("/"))
        for ancestor in (path, *path.parents):
            yield top / ancestor


def _numbers(file: Path) -> list[int]:
    """Return the positive numbers in a file. No limit is written as "max" or as -1."""
    return [int(word) for word in _text(file).split() if word.isdecimal() and int(word) > 0]


def _text(file: Path) -> str:
    """Return a file's text, or "" if it cannot be read, as on any system but Linux."""
    try:
        return file.read_text("utf-8", errors="replace")
    except OSError:
        return ""
