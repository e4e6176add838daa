"""The families on which growth is measured are what their names say."""

from random import Random

import pytest

from pinwheel.engine.sources import GRAPHS, THREE_DMS


@pytest.mark.parametrize("problem", [GRAPHS, THREE_DMS], ids=lambda problem: problem.name)
def test_each_family_has_its_answer_and_about_the_size_asked_for(problem):
    for name, draw in problem.shapes().items():
        for size in [*range(3, 20), 181]:
            source = draw(Random(size), size)
            assert size <= problem.size(source) <= size + 2
            if size < 20:
                assert problem.answer(source).is_yes == name.endswith("yes"), (name, size)
