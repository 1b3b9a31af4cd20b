"""The id of a rule that no file has: its usual twelve digits, a hyphen, and then the rule itself.

So any process can block or keep it, and translating need not record what it has made.
"""

from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress

from ebmt_prolog.methods.templates.annotation import rule_id
from ebmt_prolog.methods.templates.syntax import format_template, parse_template
from ebmt_prolog.methods.templates.template import Template
from ebmt_prolog.support.errors import NotationError


def long_id(template: Template) -> str:
    spelled = urlsafe_b64encode(format_template(template).encode()).decode().rstrip("=")
    return f"{rule_id(template)}-{spelled}"


def short_id(id: str) -> str:
    return id.partition("-")[0]


def rule_in(id: str) -> Template | None:
    """None for a short id, and for one that was not copied whole."""
    with suppress(ValueError, NotationError):
        template = parse_template(urlsafe_b64decode(id.partition("-")[2] + "==").decode())
        return template if rule_id(template) == short_id(id) else None
    return None
