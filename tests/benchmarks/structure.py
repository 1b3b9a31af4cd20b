"""Whether a draft has its source's structure, by parsers that the product does not use for this."""

import re
import unicodedata
from collections import Counter

from docutils import nodes
from docutils.frontend import get_default_settings
from docutils.parsers import rst
from docutils.utils import new_document
from fluent.syntax import FluentParser, ast
from fluent.syntax.serializer import serialize_expression
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from pyicumessageformat import Parser as IcuParser

_MARKDOWN = MarkdownIt("commonmark").enable("strikethrough")
_ROLE = re.compile(r"(?<!\w):((?:[\w.+-]+:)+)(?=`)")
_PLURAL_KEY = re.compile(r"zero|one|two|few|many|other|=?\d+")
_NOT_A_NUMBER = re.compile(r"%\d*\$?[-+#.\d]*[a-zA-Z]?|\{[^{}]*\}|\\u[0-9a-fA-F]{4}")
_NUMBER = re.compile(r"(?<![A-Za-z\d_])\d+(?![A-Za-z\d_])")
_ENDING = re.compile(r"(?<=[^\W\d])\([^\W\d]{1,3}\)")
_WIDE = str.maketrans("（）［］【】", "()[][]")


def is_rest(sources):
    return sum(bool(_ROLE.search(source)) for source in sources) > len(sources) / 20


def differences(source, draft, syntax):
    """The names of what differs. `syntax` is Fluent, ICU, reST or Markdown."""
    if syntax in ("Fluent", "ICU"):
        parser = {"Fluent": fluent, "ICU": icu}[syntax]
        (ours, sources), (theirs, drafts) = parser(source), parser(draft)
        if ours != theirs:
            return [syntax]
    else:
        sources, drafts = [source], [draft]
    checks = (rest if syntax == "reST" else markdown, numbers, brackets, layout)
    return [
        check.__name__
        for check in checks
        if not all(check(text) in map(check, sources) for text in drafts)
    ]


def markdown(text):
    def walk(node, path):
        if node.type not in ("text", "softbreak", "root", "inline"):
            content = node.content if node.type in ("code_inline", "html_inline") else ""
            path = (*path, node.type, " ".join(content.split()), *sorted(node.attrs.items()))
            yield path
        for child in node.children:
            yield from walk(child, path)

    return Counter(walk(SyntaxTreeNode(_MARKDOWN.parse(text)), ()))


def rest(text):
    """Sphinx's roles are unknown to docutils, so each is read as a title with the role's name."""
    settings = get_default_settings(rst.Parser)
    settings.report_level = settings.halt_level = 5
    document = new_document("message", settings)
    rst.Parser().parse(_ROLE.sub(":t:", text), document)
    found = Counter(_ROLE.findall(text))
    for node in document.findall(nodes.Inline):
        if isinstance(node, nodes.literal):
            found["literal", node.astext()] += 1
        elif isinstance(node, nodes.title_reference):
            found["role", re.sub(r"(?s).*<(.*)>", r"\1", node.astext())] += 1
        else:
            found[node.tagname, node.get("refuri")] += 1
    found["block follows"] = text.rstrip().endswith("::")
    for title in re.findall(r":(?:dfn|guilabel):`([^`]*)`", text):  # Their content is prose.
        del found["role", title]
    return +found


def icu(text):
    """The arguments and choices, and each whole text that the message can give."""
    found = set()

    def texts(parts):
        spelled = [""]
        for part in parts:
            options = [part]
            if not isinstance(part, str):
                keys = [key for key in part.get("options", ()) if not _PLURAL_KEY.fullmatch(key)]
                is_choice = "options" in part
                found.add((part["name"], part["type"] if is_choice else "", *keys))
                options = [t for own in part.get("options", {}).values() for t in texts(own)] or [
                    "X"
                ]
            spelled = [before + option for before in spelled for option in options]
        return spelled

    try:
        return found, texts(IcuParser().parse(text))
    except SyntaxError:
        return None, []


def fluent(text):
    """The same for the value of a Fluent message."""
    found = set()

    def texts(pattern):
        spelled = [""]
        for element in pattern.elements:
            inner = getattr(element, "expression", None)
            if isinstance(inner, ast.SelectExpression):
                names = (getattr(variant.key, "name", "0") for variant in inner.variants)
                keys = [name for name in names if not _PLURAL_KEY.fullmatch(name)]
                found.add((serialize_expression(inner.selector), "select", *keys))
                options = [text for variant in inner.variants for text in texts(variant.value)]
            elif isinstance(inner, ast.StringLiteral):
                options = [inner.parse()["value"]]
            elif inner is not None:
                found.add((serialize_expression(inner),))
                options = ["X"]
            else:
                options = [element.value]
            spelled = [before + option for before in spelled for option in options]
        return spelled

    message, *rest = FluentParser().parse(f"m =\n    {text.lstrip()}\n").body
    return (
        (found, texts(message.value))
        if isinstance(message, ast.Message) and not rest
        else (None, [])
    )


def numbers(text):
    grouped = re.sub(r"(?<=\d)[,.\s](?=\d{3}\b)", "", _NOT_A_NUMBER.sub(" ", text))
    return sorted(_NUMBER.findall(unicodedata.normalize("NFKC", grouped)))  # full-width digits


def brackets(text):
    """How many there are of each, and those that do not close in order."""
    signs = "".join(re.findall(r"[()\[\]]", _ENDING.sub("", text).translate(_WIDE)))
    left = signs
    while (fewer := left.replace("()", "").replace("[]", "")) != left:
        left = fewer
    return sorted(signs), left


def layout(text):
    """Blank lines, list marks, column gaps, and the space at both ends."""
    return re.findall(
        r"\A\s+|\s+\Z|\n\s*\n|(?m:^[ \t]*(?:[-*•]|\d+\.) )|(?<=\S)(?: {3,}|\t+)(?=\S)", text
    )
