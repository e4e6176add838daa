"""Working out which periods the dots stand for in a list such as 5, 6, ..., 9 or 2, 4, 8, ..., 64.

Only two rules are known: equal steps, and equal factors. Dots are refused unless exactly one rule
fits all the terms around them.
"""

from typing import NamedTuple

from pinwheel.formats.documents import MAX_PERIODS
from pinwheel.formats.reporting import BadInput, check_limit

_ADVICE = "write the periods out, or a range as 5..9, or a count as 4x3"


class Rule(NamedTuple):
    """How each term of a sequence follows from the one before: times `factor`, plus `step`."""

    factor: int
    step: int

    def __str__(self) -> str:
        return f"steps of {self.step}" if self.factor == 1 else f"factors of {self.factor}"

    def after(self, term: int) -> int:
        return term * self.factor + self.step

    def between(self, first: int, last: int) -> list[int] | None:
        """Return the terms strictly between `first` and `last`, or None if the rule skips `last`.

        `first` must be less than `last`. The list is empty if `last` is the very next term.

        >>> Rule(2, 0).between(2, 16), Rule(2, 0).between(2, 4), Rule(2, 0).between(2, 10)
        ([4, 8], [], None)
        """
        if self.factor == 1:
            if (last - first) % self.step:
                return None
            check_limit((last - first) // self.step, MAX_PERIODS, "distinct periods")
            return list(range(first + self.step, last, self.step))
        terms = [self.after(first)]
        while terms[-1] < last:
            terms.append(self.after(terms[-1]))
        return terms[:-1] if terms[-1] == last else None

    def terms_that_follow_it(self, terms: list[int]) -> int:
        """Count the terms at the end of the list that go by this rule. The last always counts."""
        count = 1
        while count < len(terms) and self.after(terms[-count - 1]) == terms[-count]:
            count += 1
        return count


def rules_for(terms: list[int], last: int) -> list[Rule]:
    """Return each rule that continues the increasing `terms` to `last`. There may be none.

    After a single term, the dots go by ones. Otherwise all terms must follow the rule, or at least
    the last three, since a list may start with a few periods that are apart from the sequence. For
    steps above 1 it takes the last four, since three are too often chance, as in 2, 3, 5, 7.
    """
    if last <= terms[-1]:
        return []
    if len(terms) == 1:
        return [Rule(1, 1)]
    before, latest = terms[-2:]
    rules = []
    for rule in _rules_from(before, latest):
        enough = 4 if rule.step > 1 else 3
        has_enough_terms = rule.terms_that_follow_it(terms) >= min(enough, len(terms))
        if has_enough_terms and rule.between(latest, last) is not None:
            rules.append(rule)
    return rules


def the_rule(terms: list[int], last: int) -> Rule:
    """Return the one rule by which dots lead from the increasing `terms` to `last`, or refuse."""
    rules = rules_for(terms, last)
    if len(rules) == 1:
        return rules[0]
    dots = f"the dots from {terms[-1]} to {last}"
    if rules:
        raise BadInput(f"{dots} could go by {rules[0]} or by {rules[1]}; write more terms")
    raise BadInput(f"{dots} follow no step or factor that fits the terms before them; {_ADVICE}")


def check_next_term(terms: list[int], last: int, following: int) -> None:
    """Refuse dots after only one or two `terms`, if the period after `last` suggests another rule.

    The list reads: `terms`, the dots, `last`, `following`. So "2, ..., 8, 10" is not read as
    counting by ones, since steps of 2 fit too. Nor is "2, 3, ..., 33, 65", where
    "double, and subtract 1" leads from 2 to 3 and from 33 to 65. But in "2, 3, ..., 9, 100" the 100
    is just apart from the sequence.
    """
    if following <= last or following == the_rule(terms, last).after(last):
        return
    if len(terms) == 1:
        suggests_another = any(
            rule.between(terms[0], last) for rule in _rules_from(last, following)
        )
    elif len(terms) == 2:
        first, second = terms
        # This holds if one rule "times 2, plus c" or "times 3, plus c" leads both from `first` to
        # `second` and from `last` to `following`.
        suggests_another = following - second in (2 * (last - first), 3 * (last - first))
    else:
        suggests_another = False
    if suggests_another:
        raise BadInput(f"the dots up to {last} may go as {last}, {following} does; {_ADVICE}")


def _rules_from(term: int, following: int) -> list[Rule]:
    """Return the rules that lead from a term to a larger one: a factor if any does, and a step."""
    by_step = Rule(1, following - term)
    return [Rule(following // term, 0), by_step] if following % term == 0 else [by_step]
