"""Zwarts et al.: translate a segment by adapting the stored cases most like it."""

from ebmt_prolog.methods.cases.base import CaseBase
from ebmt_prolog.methods.cases.voting import FEATURES

__all__ = ["FEATURES", "CaseBase"]
