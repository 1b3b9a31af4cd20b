"""Watanabe's method: which templates may stretch to similar words, and which may not."""

from ebmt_prolog.methods.exceptions.marking import mark
from ebmt_prolog.methods.exceptions.order import order_breakers, with_order_marks
from ebmt_prolog.methods.exceptions.stretching import lenders, stretches
from ebmt_prolog.methods.exceptions.table import Row, summary

__all__ = ["Row", "lenders", "mark", "order_breakers", "stretches", "summary", "with_order_marks"]
