"""Time and memory to build and verify the constructed schedule, as the tasks grow tenfold."""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import median

from benchmarks.workloads import three_dm
from pinwheel.exact import find_matching
from pinwheel.problems import check_residues
from pinwheel.reductions import Construction


def measure(q: int) -> tuple[int, float, int]:
    """Tasks, seconds, and the process's peak memory in MB."""
    construction, source = Construction(), three_dm(q, answer=True, seed=0)
    graph = construction.graph(source)
    partition = construction.gadget_partition(source, find_matching(source) or ())
    started = time.perf_counter()
    instance = construction.instance(graph)
    check_residues(instance, construction.schedule(graph, partition))
    seconds = time.perf_counter() - started
    return instance.tasks, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def main() -> None:
    print("| q | tasks | seconds | ns per task | peak MB |\n| --- | --- | --- | --- | --- |")
    for q in (2, 3, 5, 10):
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            tasks, seconds, megabytes = map(median, zip(*pool.map(measure, [q] * 3), strict=True))
        print(f"| {q} | {tasks:,} | {seconds:.2f} | {seconds / tasks * 1e9:.0f} | {megabytes} |")


if __name__ == "__main__":
    main()
