"""The docstrings' examples take `gw` and `nx` as given."""

import networkx as nx
import pytest

import graphwalk as gw


@pytest.fixture(autouse=True)
def _names_in_examples(doctest_namespace):
    doctest_namespace.update(gw=gw, nx=nx)
