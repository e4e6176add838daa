"""X, Y and Z get the labels 2, 1 and 0. Every claim holds, and every proof goes through."""

from pinwheel import Construction


class LabelsReversed(Construction):
    def label(self, part: int) -> int:
        return 2 - part
