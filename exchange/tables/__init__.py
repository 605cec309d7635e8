"""The one reader of tabular files, in whatever form people saved them.

A caller names the columns it wants and gets typed rows, or a `TableError` that says where each
problem is. docs/importing.md describes the forms that are read.
"""

from exchange.tables.columns import Column, Hints
from exchange.tables.problems import Place, Problem, TableError
from exchange.tables.reading import Row, Table, read_records, read_table
from exchange.tables.words import fold

__all__ = [
    "Column",
    "Hints",
    "Place",
    "Problem",
    "Row",
    "Table",
    "TableError",
    "fold",
    "read_records",
    "read_table",
]
