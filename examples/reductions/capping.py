"""A rule on periods: among k tasks, does a period above 2^(k-1) ever help? From six on, it can."""

from pinwheel import Reduction


class Capping(Reduction):
    source = "packing"

    def instance(self, tasks):
        periods = list(tasks.periods())
        return [min(a, 2 ** (len(periods) - 1)) for a in periods]
