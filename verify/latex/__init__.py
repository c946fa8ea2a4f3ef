"""Reading a paper's LaTeX source, and checking the relations between numbers in it."""

from verify.latex.numbering import Statement
from verify.latex.paper import Audit, audit
from verify.latex.reader import Notice
from verify.latex.relations import NumericRelation

__all__ = ["Audit", "Notice", "NumericRelation", "Statement", "audit"]
