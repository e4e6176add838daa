"""The two ways in which the library refuses its input."""


class Invalid(ValueError):
    """An instance or certificate breaks `rule`; `culprits` are the vertices, elements or tasks."""

    def __init__(self, rule: str, message: str, *culprits: object) -> None:
        super().__init__(rule, message, *culprits)
        self.rule = rule
        self.message = message
        self.culprits = culprits

    def __str__(self) -> str:
        return self.message


class TooLarge(ValueError):
    """The input may be valid, but the work is past a stated limit."""
