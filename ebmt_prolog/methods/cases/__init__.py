"""Zwarts et al.: translate a segment by adapting the stored cases most like it."""

from ebmt_prolog.methods.cases.base import CaseBase

__all__ = ["CaseBase"]
