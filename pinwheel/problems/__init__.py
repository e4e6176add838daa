"""The paper's three problems and satisfiability: their instances, solutions and checkers."""

from pinwheel.problems.cuts import Cut, Cuts
from pinwheel.problems.cycles import Cycle, check_windows
from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.formulas import Assignment, Clause, Formula, check_assignment
from pinwheel.problems.matching import ThreeDM, Triple, check_matching
from pinwheel.problems.packing import Instance
from pinwheel.problems.residues import Residues, check_residues, classes_meet
from pinwheel.problems.schedules import PROBLEMS, Problem, Schedule, check_schedule
from pinwheel.problems.triangles import Edge, Graph, Triangle, Vertex, check_partition

__all__ = [
    "PROBLEMS",
    "Assignment",
    "Clause",
    "Cut",
    "Cuts",
    "Cycle",
    "Edge",
    "Formula",
    "Graph",
    "Instance",
    "Invalid",
    "Problem",
    "Residues",
    "Schedule",
    "ThreeDM",
    "TooLarge",
    "Triangle",
    "Triple",
    "Vertex",
    "check_assignment",
    "check_matching",
    "check_partition",
    "check_residues",
    "check_schedule",
    "check_windows",
    "classes_meet",
]
