"""A hunt in this process and with no clock, so that it is quick to start and always the same."""

from random import Random
from unittest.mock import patch

from pinwheel.engine.challenge.cases import SourceCase
from pinwheel.engine.challenge.trials import LoadedReduction
from pinwheel.engine.generating import Enough
from pinwheel.engine.shrinking import shrink

UNHEARD = patch("pinwheel.engine.challenge.trials.say", id)  # there is no parent to tell


class Hunt:
    def __init__(self, subject):
        with UNHEARD:
            self.loaded = LoadedReduction(lambda: subject, 1, 1)
        self.route, self.trials = self.loaded.maps["main"].route, {}
        self.problem = self.route.start

    def trial(self, source):
        if source not in self.trials:
            with UNHEARD:
                self.trials[source] = self.loaded.try_case(SourceCase(self.route, source), 1)
        return self.trials[source]

    def counterexample(self, sizes=(), rounds=0, small=None):
        """Among the small instances and those of some rounds of the problem's own hunt."""
        random = Random(0)

        def ask(source):
            if (trial := self.trial(source)).disagrees:
                raise Enough(trial)
            return trial.source_answer

        try:
            for source in self.problem.small()[:small]:
                ask(source)
            for size in list(sizes) * rounds:
                self.problem.hunt(random, size, ask)
        except Enough as found:
            return found.args[0]
        return None

    def shrunk(self, source):
        return shrink(self.problem, source, lambda other: self.trial(other).disagrees, Random(0))

    @property
    def answers(self):
        """Of the cases that were decided, with nothing amiss."""
        return [t.source_answer for t in self.trials.values() if t.is_decided and not t.fault]
