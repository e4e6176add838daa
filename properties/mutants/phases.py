"""Faults in building a schedule: labels, regions, pi_i, W_i and global phases."""

import numpy as np

from pinwheel.engine.mutants import Catalogued
from pinwheel.problems.residues import Integers
from pinwheel.reductions import Phases


class LabelsFromOne(Catalogued):
    """The labels are 1, 2 and 3."""

    def label(self, part: int) -> int:
        return part + 1


class SharedLabel(Catalogued):
    """Y and Z get the same label."""

    def label(self, part: int) -> int:
        return min(part, 1)


class RegionsAreRows(Catalogued):
    """R_i is just row c_i. The rows partition the grid too, but hold no witness."""

    def in_region(self, label: int, p: int, row: int, column: int) -> bool:
        return row == label


class RegionsAreCrosses(Catalogued):
    """R_i takes its row in the first three columns as well."""

    def in_region(self, label: int, p: int, row: int, column: int) -> bool:
        return (column == label) | (row == label)


class ColumnThreeSkipped(Catalogued):
    """The rows start after column 3, not at it."""

    def in_region(self, label: int, p: int, row: int, column: int) -> bool:
        return (column == label) | ((column > 3) & (row == label))


class ProjectionByDivision(Catalogued):
    """pi_i fills the grid column by column, which is not the Chinese remainder map."""

    def project(self, p: int, s: Phases) -> tuple[Phases, Phases]:
        return s % 3, s // 3 % p


class ProjectionOneColumnShort(Catalogued):
    """The column is taken modulo p - 1, the largest column."""

    def project(self, p: int, s: Phases) -> tuple[Phases, Phases]:
        return s % 3, s % (p - 1)


class PreimageOfOneLap(Catalogued, rare="a vertex in several triangles"):
    """B_i is sought below 3p, not below 3m_i."""

    def preimage(self, label: int, p: int, m: int) -> Integers:
        return super().preimage(label, p, p)


class WitnessAtZero(Catalogued):
    """Every witness has the local phase 0."""

    def witness_phase(self, label: int) -> int:
        return 0


class SplitInTwo(Catalogued):
    """W_i lacks c_i + 2m_i."""

    def witness_split(self, label: int, m: int) -> tuple[int, ...]:
        return label, label + m


class SplitConsecutive(Catalogued):
    """W_i is three consecutive phases."""

    def witness_split(self, label: int, m: int) -> tuple[int, ...]:
        return 3 * label, 3 * label + 1, 3 * label + 2


class CellsSkipTheFirstThree(Catalogued):
    """The cells leave out the first three phases of B_i, not those of W_i."""

    def cell_phases(self, label: int, p: int, m: int) -> Integers:
        return self.preimage(label, p, m)[3:]


class CellPhasesModuloM(Catalogued):
    """Cell phases are reduced modulo m_i, the witness's local period."""

    def cell_phases(self, label: int, p: int, m: int) -> Integers:
        return np.mod(super().cell_phases(label, p, m), m)


class GlobalPhaseUnscaled(Catalogued):
    """The global phase is t + gamma."""

    def global_phase(self, n: int, color: int, phase: Phases) -> Phases:
        return color + phase


class GlobalPhaseWithoutColor(Catalogued):
    """The global phase is n gamma."""

    def global_phase(self, n: int, color: int, phase: Phases) -> Phases:
        return n * phase
