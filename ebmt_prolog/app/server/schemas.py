"""The bodies and answers of our own API, from which its OpenAPI description is made."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StrictInt

from ebmt_prolog.app.server.settings import MAX_NBEST, MAX_PAGE
from ebmt_prolog.methods.templates.template import Status
from ebmt_prolog.support.result import Citation, Kind, Proof, Reach
from ebmt_prolog.text.segmentation import MAX_CHARACTERS

Text = Annotated[str, Field(max_length=MAX_CHARACTERS)]
Name = Annotated[str, Field(max_length=1000)]
Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=1, le=MAX_PAGE)]
Span = tuple[int, int]


class Choice(BaseModel):
    """Picks a model and a direction. What is left out is taken from the first model that fits."""

    model_config = ConfigDict(extra="forbid")

    model: Name | None = None
    source_language: Name | None = Field(None, alias="from")
    target_language: Name | None = Field(None, alias="to")


class Segment(Choice):
    text: Text
    context: Text = ""
    nbest: int = Field(1, ge=1, le=MAX_NBEST)
    explain: bool = Field(True, description="Give the proof, nearest example and features.")
    min_confidence: Share | None = Field(None, description="The default is the server's.")
    min_ready: Share | None = Field(None, description="The default is the server's.")


class RuleSearch(Choice):
    grep: Text | None = None
    status: Status | None = None
    offset: int = Field(0, ge=0, le=10**9)
    limit: Count = 50


class TemplateText(Choice):
    template: Text


class Phrase(Choice):
    phrase: Text
    sentences: int = Field(3, ge=0, le=MAX_PAGE, description="How many for each rendering.")
    limit: Count = 50


class Pair(Choice):
    source: Text
    target: Text | None = Field(None, description="The default is each stored translation.")


class Addition(Choice):
    source: Text
    target: Text
    context: Text = ""
    plural: tuple[Annotated[StrictInt, Field(ge=0, le=10**9)], ...] = Field(
        (), max_length=100, description="Some counts that select this plural form."
    )


class Withdrawal(Choice):
    example: Text | StrictInt | None = Field(None, description="Its source text, or its id.")
    rule: Text | None = Field(None, description="Its id.")
    undo: bool = False


class Keeping(Choice):
    rule: Text = Field(description="Its id.")
    undo: bool = False


class Upload(Choice):
    name: Name = Field(description="The file's name, whose ending tells its format.")
    min_confidence: Share | None = Field(None, description="The default is the command's.")
    min_ready: Share | None = Field(None, description="The default is the server's.")


class ReviewUpload(Upload):
    """The translation so far, if it is a second file, follows the source in the same bytes."""

    existing_name: Name | None = None
    existing_size: int = Field(0, ge=0)


class Shown(BaseModel):
    shown: list[str] = []
    """The rows on the screen, in the order that the reviewer will come to them."""
    model_has_changed: bool = False


class Answer(BaseModel):
    id: str
    texts: tuple[Text, ...]
    draft: tuple[Text, ...] = ()
    """The one that the reviewer saw."""
    replaces: tuple[str, ...] | None = None
    """The texts that were confirmed before, if the reviewer has changed their mind."""


class Answers(Shown):
    answers: list[Answer]
    seen: int = 0


class Undoing(BaseModel):
    rows: list[str]
    seen: int = 0


class Widening(BaseModel):
    row: str
    term: str
    reach: Reach


class Fault(BaseModel):
    error: str


class Health(BaseModel):
    status: str
    workers: int


class Language(BaseModel):
    code: str
    name: str


class ServedModel(BaseModel):
    name: str
    languages: list[Language]
    calibrated: bool


class Models(BaseModel):
    models: list[ServedModel]
    read_only: bool


class Alternative(BaseModel):
    translation: str
    confidence: float


class Feature(BaseModel):
    value: float
    weight: float


class Translation(BaseModel):
    """A line of `translate --format jsonl`. Spans count Unicode code points."""

    source: str
    translation: str | None
    confidence: float
    ready: float
    kind: Kind
    unknown: list[str]
    alternatives: list[Alternative]
    proof: Proof | None = None
    nearest: Citation | None = None
    features: dict[str, Feature] = {}
    names: list[str] = []
    guessed: list[str] = []
    rivals: list[Citation] = []
    background: list[str] = []
    from_engines: list[tuple[str, str]] = []
    warnings: list[str] = []


class Clause(BaseModel):
    clause: str


class Rule(Clause):
    """A line of `rules --format jsonl`, with the clause as it is stored."""

    id: str
    source: str
    target: str
    conditions: str
    methods: list[str]
    count: int
    confidence: float
    status: Status
    enabled: bool
    examples: list[Citation]
    catalog: str | None = None


class Rules(BaseModel):
    rules: list[Rule]
    more: bool


class Hit(BaseModel):
    id: int
    source: str
    target: str
    phrase_span: Span
    source_span: Span
    target_span: Span


class Rendering(BaseModel):
    source: str
    target: str
    count: int
    examples: list[Hit]


class Renderings(BaseModel):
    renderings: list[Rendering]
    more: bool


class Block(BaseModel):
    start: int
    end: int
    target_start: int
    target_end: int


class Pattern(Block):
    name: str


class Alignment(BaseModel):
    source: list[str]
    target: list[str]
    matrix: list[list[float]]
    anchors: list[Span]
    patterns: list[Pattern]
    blocks: list[Block]
    displaced: list[list[Block]]


class Alignments(BaseModel):
    alignments: list[Alignment]


class Added(BaseModel):
    id: int


class Corrections(BaseModel):
    """Those in force, newest first."""

    examples: list[Citation]
    blocked: list[Rule]
