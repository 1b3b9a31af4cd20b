"""`local:`, with t5-small and with a tiny Marian model that is made here."""

import io
import json

import pytest

from ebmt_prolog import EbmtError, engines
from ebmt_prolog.engines import fine_tuning
from ebmt_prolog.model.store.journal import fingerprint
from ebmt_prolog.text.example import Example

pytest.importorskip("ctranslate2")
pytestmark = pytest.mark.usefixtures("own_cache")

KNOWN = {"Open the file.": "Abre el archivo.", "Close the note.": "Cierra la nota."}
MEMORY = [Example(f"Open the note {k}.", f"Abre la nota {k}.") for k in range(12)]


@pytest.fixture(autouse=True)
def one_thread(monkeypatch):
    monkeypatch.setenv("EBMT_PROLOG_ENGINE_THREADS", "1")


@pytest.fixture(scope="module")
def marian(tmp_path_factory):
    """It is laid out as OPUS-MT is, with tokens for two languages, and has learned `KNOWN`."""
    import sentencepiece
    import torch
    import transformers

    folder, pieces = tmp_path_factory.mktemp("marian"), io.BytesIO()
    texts = [*KNOWN, *KNOWN.values(), "0123456789&#;"]
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(texts), model_writer=pieces, model_type="char", minloglevel=2
    )
    for name in ("source.spm", "target.spm"):
        (folder / name).write_bytes(pieces.getvalue())
    letters = sorted(set("".join(texts).replace(" ", "▁")))
    words = ["</s>", "<unk>", ">>por<<", ">>spa<<", *letters, "<pad>"]
    (folder / "vocab.json").write_text(json.dumps({word: k for k, word in enumerate(words)}))
    files = (str(folder / name) for name in ("source.spm", "target.spm", "vocab.json"))
    tokenizer = transformers.MarianTokenizer(*files)
    sizes = {"layers": 1, "attention_heads": 2, "ffn_dim": 64}
    config = transformers.MarianConfig(
        vocab_size=len(words),
        d_model=32,
        pad_token_id=len(words) - 1,
        decoder_start_token_id=len(words) - 1,
        init_std=0.2,
        dropout=0.0,
        **{f"{side}_{name}": n for side in ("encoder", "decoder") for name, n in sizes.items()},
    )
    torch.manual_seed(0)
    torch.set_num_threads(1)
    model = transformers.MarianMTModel(config)
    model.get_input_embeddings().requires_grad_(False)  # That of <pad> must stay zero.
    sources = [f">>spa<< {source}" for source in KNOWN]
    batch = tokenizer(sources, text_target=[*KNOWN.values()], padding=True, return_tensors="pt")
    optimiser = torch.optim.Adam(model.parameters(), 0.01)
    for _ in range(80):
        model(**batch).loss.backward()
        optimiser.step()
        optimiser.zero_grad()
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return folder


def test_t5_small_is_tuned_and_loses_no_character(ask, monkeypatch):
    from huggingface_hub import snapshot_download

    from ebmt_prolog.engines.neural import RATES, Vocabulary

    try:
        snapshot_download("google-t5/t5-small", allow_patterns="config.json")
    except OSError:
        pytest.skip("Hugging Face cannot be reached")
    monkeypatch.setitem(RATES, "t5", 2e-3)  # So that a few steps are enough.
    memory = [Example("Open the library", "Ouvrir le fichier")]
    texts = ["Open the library", "The house is red. The door is blue."]
    answers = ask("local:google-t5/t5-small", texts, ("en", "fr"), memory)
    assert answers == ["Ouvrir le fichier", "La maison est rouge. La porte est bleue."]
    sentences, others, _ = zip(*answers[1].runners_up, strict=True)
    assert set(sentences) <= {"The house is red.", "The door is blue."}
    assert not any(other in answers[1] for other in others)
    vocabulary = Vocabulary("google-t5/t5-small", ("en", "fr"))
    text = "À {name}\u00a0: <s>ł</s> &#10; … \\ 😀"
    assert vocabulary.decode(vocabulary.encode(text, is_source=False)) == text


def test_marian_translates_by_sentence_and_needs_no_examples(ask, marian):
    assert ask(f"local:{marian}", [" ".join(KNOWN), "Open " * 300]) == [
        " ".join(KNOWN.values()),
        None,
    ]
    assert ask(f"local:{marian}", ["Open"], ("en", "de")) == [None]
    assert "does not write German" in ask.notes


def test_it_is_tuned_again_only_after_much_growth_or_forgetting(ask, marian):
    def is_tuned(memory, **fields):
        ask(f"local:{marian}", ["Close the note."], memory=memory, **fields)
        return "going to fine-tune" in ask.notes

    assert not is_tuned(MEMORY[:8], options={"dry_run": True})
    assert "would fine-tune" in ask.notes and not [*fine_tuning.tuned_models()]
    assert is_tuned(MEMORY[:8])
    assert not is_tuned(MEMORY[:10])
    assert not is_tuned(MEMORY[:9], forgotten={fingerprint(MEMORY[9])})
    assert not is_tuned(MEMORY, options={"is_served": True})
    assert is_tuned(MEMORY)
    assert not is_tuned(MEMORY[1:])
    assert is_tuned(MEMORY[1:], forgotten={fingerprint(MEMORY[0])})
    assert len([*fine_tuning.tuned_models()]) == 1
    engines.erase({fingerprint(MEMORY[1])})
    assert not [*fine_tuning.tuned_models()]


def test_tuning_gets_only_answers_from_before_their_example_was_learned(ask, marian, monkeypatch):
    monkeypatch.setattr(fine_tuning, "TUNING_FROM", 2)
    monkeypatch.setattr(fine_tuning, "held_out", lambda _: [0])
    memory = [Example(*pair) for pair in KNOWN.items()]
    answers = ask(f"local:{marian}", list(KNOWN), memory=memory, is_held_out=True)
    assert answers == ["Abre el archivo.", None]


def test_a_model_with_code_of_its_own_is_refused_and_the_code_is_not_run(ask, tmp_path):
    (tmp_path / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    config = {"model_type": "own", "auto_map": {"AutoConfig": "own.Config"}}
    (tmp_path / "config.json").write_text(json.dumps(config))
    with pytest.raises(EbmtError, match="cannot be loaded"):
        ask(f"local:{tmp_path}", ["Open"])
    assert not (tmp_path / "ran").exists()
