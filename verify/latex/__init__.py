"""Reading a paper's LaTeX source, and checking the relations in it."""

from verify.latex.judging.verdicts import NumericRelation
from verify.latex.paper import Audit, audit
from verify.latex.source.numbering import Statement
from verify.latex.source.reader import Notice

__all__ = ["Audit", "Notice", "NumericRelation", "Statement", "audit"]
