"""The templates of all pages. They escape every value, so a user's text stays text."""

from math import gcd

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from pinwheel import __version__
from pinwheel.report import numbers


def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("pinwheel.report", "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": numbers.number, "factors": numbers.factors}
    environment.globals |= {"frozenset": frozenset, "gcd": gcd, "version": __version__}
    return environment.get_template(f"{name}.html.jinja")
