"""How a reduction's output grows with its source, which says what hardness it would show.

A `survey` takes the `figures` of ever larger outputs. Each figure is `fit` to a trend, the trends
give one of the `classes`, and that is put into `wording`.
"""

from pinwheel.engine.growth.classes import Growth, Series
from pinwheel.engine.growth.figures import Point, point_of
from pinwheel.engine.growth.survey import Survey
from pinwheel.engine.growth.wording import growth_document, growth_rows

__all__ = ["Growth", "Point", "Series", "Survey", "growth_document", "growth_rows", "point_of"]
