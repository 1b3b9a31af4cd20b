"""Fine-tuning a T5 or Marian model with transformers, and running it with CTranslate2.

This module imports the extra `neural`, so import it only when a model is needed.
"""

import json
import os
import random
import re
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

import ctranslate2
import torch
import transformers

from ebmt_prolog.engines.asking import number_from
from ebmt_prolog.engines.sentences import in_pieces, sentences_of
from ebmt_prolog.support.errors import LanguageError
from ebmt_prolog.support.progress import Progress
from ebmt_prolog.support.threads import cores
from ebmt_prolog.text.language_codes import base_language, nearest_languages, parse_code
from ebmt_prolog.text.language_names import english_name

RATES = {"t5": 3e-4, "marian": 5e-5}
"""The kinds of model that are supported, and the learning rate of each."""
LAST_RATE = 0.5
"""The second round begins at this share of that rate."""
WARM_UP = 0.03
"""The rate rises over this share of the first round."""
UNDONE = 0.1
"""For each pass, the weights go back this share of the way to the pretrained ones.

A few thousand examples make a model forget its general language. This mixing, after Wortsman and
others' WiSE-FT, brings back more than it loses of the project's.
"""
BATCH, BATCH_TOKENS = 64, 450
"""Batches have about as many tokens each, so that a label's words count as a sentence's do."""
MOST_TOKENS = 256
BEAM = 4
MOST_COST = 2.0
"""A runner-up that is so many nats less likely than the first choice is left out."""
TIMED_STEPS = 10

Encoded: TypeAlias = tuple[list[int], list[int]]
Passes: TypeAlias = Sequence[Sequence[tuple[str, str]]]
"""The sentence pairs of each pass."""
_NO_LABEL = -100
_TRANSLATED_AT_ONCE = 24
_WINDOW = 8 * _TRANSLATED_AT_ONCE
"""CTranslate2 sorts so many sentences by length at a time."""
_ENTITY = re.compile(r"&#(\d{1,6});")

# transformers would otherwise ask the hub to convert a model that has no safetensors.
os.environ.setdefault("DISABLE_SAFETENSORS_CONVERSION", "1")
transformers.logging.set_verbosity_error()
transformers.logging.disable_progress_bar()
warnings.filterwarnings("ignore", "Recommended: pip install sacremoses")  # Nothing here calls it.


def _threads() -> int:
    return number_from("EBMT_PROLOG_ENGINE_THREADS", cores())


class Vocabulary:
    """Text to token ids and back. A character that would be lost is spelled as in HTML: `&#123;`.

    T5 has no braces, and every SentencePiece model turns no-break spaces into
    plain ones. Such a spelling can be copied, and is learned like any other word.
    """

    def __init__(self, model: str | Path, languages: tuple[str, str]) -> None:
        self.tokenizer = transformers.AutoTokenizer.from_pretrained(model, trust_remote_code=False)
        self._prefix = _prefix(self.tokenizer, languages)
        self._has = cache(self._survives)
        literal = ["&#", *self.tokenizer.all_special_tokens]
        self._reserved = re.compile(f"(?={'|'.join(map(re.escape, literal))}).|(.)", re.DOTALL)

    def encode(self, text: str, *, is_source: bool) -> list[int]:
        def spell(found: re.Match[str]) -> str:
            return found[0] if found[1] and self._has(found[1]) else f"&#{ord(found[0])};"

        spelled = self._reserved.sub(spell, text)
        given = {"text": self._prefix + spelled} if is_source else {"text_target": spelled}
        return list(self.tokenizer(**given, verbose=False).input_ids)

    def decode(self, ids: Sequence[int]) -> str:
        return _ENTITY.sub(_character, self._spelling(ids))

    def _spelling(self, ids: Sequence[int]) -> str:
        options = {"skip_special_tokens": True, "clean_up_tokenization_spaces": False}
        return str(self.tokenizer.decode(ids, **options))

    def _survives(self, character: str) -> bool:
        probe = f"a{character}a"
        sides = self.tokenizer(probe), self.tokenizer(text_target=probe)
        return all(self._spelling(side.input_ids) == probe for side in sides)


def _character(entity: re.Match[str]) -> str:
    code = int(entity[1])
    return "" if not code or 0xD800 <= code <= 0xDFFF else chr(code)


def _prefix(tokenizer: Any, languages: tuple[str, str]) -> str:
    """What tells the model which language to write."""
    if not isinstance(tokenizer, transformers.MarianTokenizer):
        source, target = (english_name(base_language(code)) for code in languages)
        return f"translate {source} to {target}: "
    # An OPUS-MT model with several target languages has a token such as >>fra<< for each.
    tags = tokenizer.supported_language_codes
    names = [tag.strip("<>") for tag in tags] or [tokenizer.target_lang or ""]
    codes = list(map(parse_code, names))
    if nearest := nearest_languages(languages[1], codes):
        return f"{tags[nearest[0]]} " if tags else ""
    if any(codes):
        raise LanguageError(f"its model does not write {english_name(languages[1])}")
    return ""


class Trainer:
    def __init__(self, name: str, languages: tuple[str, str]) -> None:
        config = transformers.AutoConfig.from_pretrained(name, trust_remote_code=False)
        if config.model_type not in RATES:
            raise ValueError(f"it is a {config.model_type} model, not a T5 or Marian one")
        if getattr(config, "quantization_config", None):
            raise ValueError("it is quantised, so it cannot be fine-tuned")
        self._vocabulary = Vocabulary(name, languages)
        # No code of the model's is run: neither a pickle's, nor a kernel that its settings name.
        self._pretrained = partial(
            transformers.AutoModelForSeq2SeqLM.from_pretrained,
            name,
            trust_remote_code=False,
            weights_only=True,
            attn_implementation="eager",
            dtype=torch.float32,
        )
        self._model = self._pretrained()
        self._model.get_input_embeddings().requires_grad_(False)
        self._rate = RATES[config.model_type]
        self.size: int = self._model.num_parameters()
        torch.set_num_threads(_threads())
        torch.manual_seed(0)

    def train(
        self, first: Passes, last: Passes, between: Callable[[], None], progress: Progress
    ) -> None:
        """AdamW, in two rounds. In each, the learning rate falls to zero."""
        shuffler, encode = random.Random(0), cache(self._encoded)
        rounds = [
            [batch for pairs in passes for batch in _batches(list(map(encode, pairs)), shuffler)]
            for passes in (first, last)
        ]
        warm_up = max(round(WARM_UP * len(rounds[0])), 1)
        steps = [
            (batch, peak * (1 - position / len(batches)))
            for batches, peak in zip(rounds, (self._rate, LAST_RATE * self._rate), strict=True)
            for position, batch in enumerate(batches)
        ]
        weights = [weight for weight in self._model.parameters() if weight.requires_grad]
        optimiser = torch.optim.AdamW(weights, weight_decay=0, fused=True)
        self._model.train()
        times = []
        for number, (batch, rate) in enumerate(progress.track("Fine-tuning", steps, len(steps))):
            times.append(time.monotonic())
            if number == TIMED_STEPS:
                minutes = median(b - a for a, b in pairwise(times)) * (len(steps) - number) / 60
                progress.note(f"Fine-tuning will take about {max(minutes, 1):.0f} min more.")
            if number == len(rounds[0]):
                between()
            optimiser.param_groups[0]["lr"] = min(rate, self._rate * (number + 1) / warm_up)
            self._loss(batch).backward()
            optimiser.step()
            optimiser.zero_grad(set_to_none=False)  # Allocating them anew is slow.

    def _loss(self, batch: Sequence[Encoded]) -> Any:
        sources, targets = zip(*batch, strict=True)
        padding = self._vocabulary.tokenizer.pad_token_id
        inputs, labels = _padded(sources, padding), _padded(targets, _NO_LABEL)
        # Without the processor's own instructions for it, bfloat16 is slower than float32.
        has_bfloat16 = any(map(torch.cpu.get_capabilities().get, ("avx512_bf16", "amx_bf16")))
        with torch.autocast("cpu", torch.bfloat16, enabled=has_bfloat16):
            return self._model(inputs, inputs != padding, labels=labels, use_cache=False).loss

    def _encoded(self, pair: tuple[str, str]) -> Encoded:
        encode = self._vocabulary.encode
        return encode(pair[0], is_source=True), encode(pair[1], is_source=False)

    def save(self, folder: Path, passes: int) -> None:
        """For `Translator`, with weights of 8 bits."""
        mixed = self._pretrained()
        for own, tuned in zip(mixed.parameters(), self._model.parameters(), strict=True):
            own.data.lerp_(tuned.data, 1 - UNDONE * passes)
        with TemporaryDirectory(dir=folder.parent) as scratch:
            mixed.save_pretrained(scratch)
            self._vocabulary.tokenizer.save_pretrained(scratch)
            converter = ctranslate2.converters.TransformersConverter(scratch)
            converter.convert(str(folder), quantization="int8", force=True)
        self._vocabulary.tokenizer.save_pretrained(folder / "tokenizer")


def _batches(pairs: list[Encoded], shuffler: random.Random) -> list[list[Encoded]]:
    """Examples of about one length go together, so that little time is spent on padding."""

    def length(pair: Encoded) -> int:
        return max(map(len, pair))

    pairs = [pair for pair in pairs if length(pair) <= MOST_TOKENS]
    batches: list[list[Encoded]] = [[]]
    for pair in sorted(pairs, key=lambda pair: length(pair) * shuffler.uniform(0.9, 1.1)):
        if len(batches[-1]) >= min(BATCH, BATCH_TOKENS / length(pair)):
            batches.append([])
        batches[-1].append(pair)
    shuffler.shuffle(batches)
    return list(filter(None, batches))


def _padded(rows: Sequence[list[int]], padding: int) -> torch.Tensor:
    tensors = list(map(torch.tensor, rows))
    return torch.nn.utils.rnn.pad_sequence(tensors, batch_first=True, padding_value=padding)


class Translator:
    def __init__(self, folder: Path, languages: tuple[str, str]) -> None:
        self._vocabulary = Vocabulary(folder / "tokenizer", languages)
        self._model = ctranslate2.Translator(str(folder), intra_threads=_threads())

    def translate(self, texts: Sequence[str]) -> Iterator[str]:
        """After each answer come a NUL and, in JSON, the runners-up for each of its sentences."""
        runners_up: list[list[tuple[str, float]]] = []

        def first_choices(sentences: list[str]) -> Iterator[str]:
            for start in range(0, len(sentences), _WINDOW):
                for (text, score), *others in self._beams(sentences[start : start + _WINDOW]):
                    costs = ((other, round(score - own, 2)) for other, own in others)
                    runners_up.append([each for each in costs if each[1] < MOST_COST])
                    yield text

        for answer in in_pieces(texts, sentences_of, first_choices):
            yield answer and f"{answer}\0{json.dumps(runners_up)}"
            runners_up.clear()

    def _beams(self, texts: Sequence[str]) -> Iterator[list[tuple[str, float]]]:
        """With log probabilities. If a text is too long or the best never ends, that is empty."""
        vocabulary, tokenizer = self._vocabulary, self._vocabulary.tokenizer
        rows = [vocabulary.encode(text, is_source=True) for text in texts]
        rows = [row if len(row) <= MOST_TOKENS else [] for row in rows]
        results = self._model.translate_batch(
            list(map(tokenizer.convert_ids_to_tokens, rows)),
            max_batch_size=_TRANSLATED_AT_ONCE,
            beam_size=BEAM,
            num_hypotheses=BEAM,
            return_scores=True,
            max_decoding_length=min(3 * max(map(len, rows)) + 10, 2 * MOST_TOKENS),
            disable_unk=True,
            return_end_token=True,
        )

        def written(tokens: list[str]) -> str:
            has_ended = tokens[-1:] == [tokenizer.eos_token]
            return vocabulary.decode(tokenizer.convert_tokens_to_ids(tokens)) if has_ended else ""

        for result in results:  # Its scores are means over the tokens.
            scored = zip(result.hypotheses, result.scores, strict=True)
            yield [(written(tokens), score * len(tokens)) for tokens, score in scored]
