"""Measuring how a reduction's output grows with its source, which says what hardness it would show.

- `survey` runs the reduction on ever larger sources, of several *shapes* (families of instances).
- `figures` measures each output: its tasks, its largest period, and so on.
- `fit` says of one figure on one shape whether it grows like a polynomial. That is its *trend*.
- `classes` combines the trends into the *class* of the reduction, such as "unary".
- `wording` turns all this into text and JSON.
"""

from pinwheel.engine.growth.classes import Growth, Series
from pinwheel.engine.growth.figures import Point, point_of
from pinwheel.engine.growth.survey import Survey
from pinwheel.engine.growth.wording import growth_document, growth_rows

__all__ = ["Growth", "Point", "Series", "Survey", "growth_document", "growth_rows", "point_of"]
