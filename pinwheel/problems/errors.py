"""The two ways in which the library refuses its input."""


class Invalid(ValueError):
    """Raised when an instance is not valid, or a solution is wrong.

    Args:
        rule: A short name for the rule that is broken, which a program can test.
        message: What is wrong, in words. This is the text of the exception.
        *culprits: The vertices, elements or tasks that break the rule.

    Example:
        >>> from pinwheel import Graph, Invalid
        >>> try:
        ...     Graph(["a"], ["b"], ["c"], [("a", "b")])
        ... except Invalid as error:
        ...     print(error.rule, error.culprits, error, sep="; ")
        no-triangle; ('a',); 'a' lies in no triangle
    """

    def __init__(self, rule: str, message: str, *culprits: object) -> None:
        super().__init__(rule, message, *culprits)
        self.rule = rule
        self.message = message
        self.culprits = culprits

    def __str__(self) -> str:
        return self.message


class TooLarge(ValueError):
    """Raised when the input may well be valid, but the work would be past a stated limit.

    A reduction of your own may raise it too, to decline an instance.

    Example:
        >>> from pinwheel import TooLarge, decide
        >>> p, q = 2**61 - 1, 2**89 - 1
        >>> verdict = decide({2 * p: 1, 2 * q: 1, 2 * p * q: 2 * p * q - p - q})
        >>> try:
        ...     verdict.schedule[2 * p * q]  # a residue for each of some 10^45 tasks
        ... except TooLarge:
        ...     print("too many to list")
        too many to list
    """
