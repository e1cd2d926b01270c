"""Assertions for other projects' test suites. Each takes `graphwalk.check`'s keywords.

>>> assert_stationary([[7, 3], [1, 9]], [0.25, 0.75])
"""

from typing import Any

from graphwalk.checking.check import check as _check

__all__ = ["assert_hitting_times", "assert_pagerank", "assert_stationary"]


def assert_stationary(G: Any, values: Any, **options: Any) -> None:
    """Raise `AssertionError`, saying why, unless `values` is an equilibrium of the walk on G."""
    __tracebackhide__ = True
    _require(_check(G, values, "stationary", **options))


def assert_pagerank(
    G: Any, values: Any, alpha: Any = 0.85, personalization: Any = None, **options: Any
) -> None:
    """Raise `AssertionError`, saying why, unless `values` is the PageRank of G."""
    __tracebackhide__ = True
    _require(_check(G, values, "pagerank", alpha=alpha, personalization=personalization, **options))


def assert_hitting_times(G: Any, values: Any, targets: Any, **options: Any) -> None:
    """Raise `AssertionError`, saying why, unless `values` are the hitting times of `targets`."""
    __tracebackhide__ = True
    _require(_check(G, values, "hitting", targets=targets, **options))


def _require(report: object) -> None:
    __tracebackhide__ = True
    if not report:
        raise AssertionError(str(report))
