"""Drafting with real engines: a fine-tuned t5-base, Apertium, and a chat model under llama.cpp."""

import csv
import json
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from functools import partial

import requests

import ebmt_prolog
from ebmt_prolog.engines import open_engine
from ebmt_prolog.engines.interface import Batch, Question
from ebmt_prolog.support.result import Request
from ebmt_prolog.translation.consulting import with_answers
from tests.benchmarks import jobs
from tests.benchmarks.harness import COMMAND, POSTGRES, lines, score
from tests.benchmarks.job_readers import Entry, collapse
from tests.waiting import until

LOCAL = "local:google-t5/t5-base"
LOCAL_JOBS = ("jabref-properties-fr", "git-de")
UNTUNED_JOB = "python-docs-fr"
APERTIUM = "command:apertium -u eng-spa"
CHAT_MODEL = "HuggingFaceTB/SmolLM2-135M-Instruct"
CHAT_SEGMENTS = 30


def local(bench):
    """One job at a time, since fine-tuning takes about 9 GB."""
    chosen = [job for job in bench.jobs if job.name in LOCAL_JOBS]
    return {f"With {LOCAL}": [row for job in chosen for row in _local_rows(bench, job)]}


def untuned(bench):
    """The same model as it comes, on a memory that would take hours to fine-tune it on."""
    rows = []
    for job in (job for job in bench.jobs if job.name == UNTUNED_JOB):
        sources = sorted({collapse(string.source) for string in job.strings})
        answers = _raw_answers(("en", job.language), sources, [])
        table = bench.write(f"{job.name}.answers.csv", ())
        with open(table, "w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([("en", job.language), *answers.items()])
        model = jobs.learned(bench, job).path
        rows += _three_systems(bench, job, model, f"table:{table}", lambda _, own=answers: own)
    return {f"With {LOCAL}, not fine-tuned": rows}


def _local_rows(bench, job):
    command = [COMMAND, "learn", job.folder / "old", "--from", "en", "--to", job.language]
    command += ["--engine", LOCAL, "--jobs", 1, "-o"]
    learned = bench.model(job.name, "local", lambda path: [*command, path])
    model = ebmt_prolog.load(learned.path)
    memory = [example for _, example in model.examples()]
    answer = partial(_raw_answers, model.languages, memory=memory)
    rows = _three_systems(bench, job, learned.path, LOCAL, answer)
    rows[-1] |= {"learning CPU min": learned.cpu_seconds / 60, "GB": learned.megabytes / 1000}
    return rows


def _raw_answers(languages, texts, memory):
    batch = Batch(languages, list(map(Question, texts)), lambda: memory)
    answers = (str(answer or "") for answer in open_engine(LOCAL).answer(batch))
    return dict(zip(texts, answers, strict=True))


def _three_systems(bench, job, model, engine, answer):
    """A row each for the rules, the engine and both. `answer` maps texts to the engine's own."""
    folder, options = bench.folder / "local" / job.name, ("--min-confidence", 0)
    both = jobs.draft_job(job, model, folder / "both", (*options, "--engine", engine))
    rules = jobs.all_drafts(job, model, bench.folder / "filled")
    systems, rows = {"rules": rules, "engine": _engine_alone(job, both, answer), "both": both}, []
    for name, drafts in systems.items():
        faults = jobs._structure_faults(job, drafts)
        jobs._write_drafts(folder / f"{name}.jsonl", job.strings, drafts, faults)
        scores = jobs.scores(job.strings, drafts)
        shown = ("chrF", "TER", "exact %", "missing", *["calibration error"] * (name != "engine"))
        rows.append({"job": job.name, "system": name} | {key: scores[key] for key in shown})
        rows[-1]["structure differs"] = sum(map(bool, faults))
    return rows


def _engine_alone(job, drafts, answer):
    """Its raw answer to each string. In PO, that is one for each form of the source."""
    forms = [
        list(filter(None, (draft.source or string.source, draft.plural_source)))
        for string, draft in zip(job.strings, drafts, strict=True)
    ]
    answers = answer([text for own in forms for text in own])
    answered = [tuple(answers.get(t) or answers.get(collapse(t), "") for t in own) for own in forms]
    return [
        Entry(collapse(" ".join(own)), 0.0, draft.source, False, own, draft.plural_source)
        for own, draft in zip(answered, drafts, strict=True)
    ]


def apertium(bench):
    model = bench.learn(POSTGRES, "apertium", ("--engine", APERTIUM)).path
    return {"With Apertium": _compared(bench, model, APERTIUM, None)}


def chat(bench):
    """It shows that the protocol works. So small a model can hardly translate."""
    if not shutil.which("llama-server"):
        print("The part `chat` is left out: llama-server is not on the PATH.", file=sys.stderr)
        return {}
    with _llama_server(bench.folder / "chat.gguf") as url:
        rows = _compared(bench, bench.learn(POSTGRES).path, f"openai:{url}", CHAT_SEGMENTS)
    return {f"With {CHAT_MODEL}": rows}


def _compared(bench, path, spec, size):
    """On postgres's test set. The engine alone leaves exact matches to the memory."""
    sources, references = (lines(bench.file(POSTGRES, "test", c))[:size] for c in ("en", "es"))
    model = ebmt_prolog.load(path)
    asked = with_answers(model.direction(), [open_engine(spec)], list(map(Request, sources)))
    rules, both = (list(model.translate_all(own, proofs=False)) for own in (sources, asked))
    raw = [
        ebmt_prolog.Translation(r.text, r.answers[0].text if r.answers else "", 0.0, "assembled")
        for r in asked
    ]
    alone = [own if own.kind == "exact" else answer for own, answer in zip(rules, raw, strict=True)]
    rows = []
    for name, results in {"rules": rules, "engine": alone, "both": both}.items():
        scores = score(POSTGRES, results, references)
        rows.append({"system": name, "chrF": scores.chrf, "exact %": scores.exact})
        rows[-1]["missing"] = sum(not result.text for result in results)
    return rows


@contextmanager
def _llama_server(path):
    if not path.exists():
        _write_gguf(path)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    command = ["llama-server", "--model", path, "--port", str(port), "--threads", "1"]

    def is_ready():
        assert server.poll() is None, "llama-server has ended"
        with suppress(requests.ConnectionError):
            return requests.get(f"{url}/health").ok

    with subprocess.Popen([*command, "--ctx-size", "2048"], stderr=subprocess.DEVNULL) as server:
        try:
            until(is_ready)
            yield url
        finally:
            server.terminate()


def _write_gguf(path):
    """llama.cpp's packages come without its converter, so this does that for one small Llama."""
    import gguf
    import transformers

    model = transformers.AutoModelForCausalLM.from_pretrained(CHAT_MODEL)
    config, tokenizer = model.config, transformers.AutoTokenizer.from_pretrained(CHAT_MODEL)
    file = gguf.GGUFWriter(path, "llama")
    file.add_block_count(config.num_hidden_layers)
    file.add_context_length(config.max_position_embeddings)
    file.add_embedding_length(config.hidden_size)
    file.add_feed_forward_length(config.intermediate_size)
    file.add_head_count(config.num_attention_heads)
    file.add_head_count_kv(config.num_key_value_heads)
    file.add_layer_norm_rms_eps(config.rms_norm_eps)
    file.add_rope_freq_base(config.rope_parameters["rope_theta"])
    ids, kinds = range(config.vocab_size), gguf.TokenType
    merges = json.loads(tokenizer.backend_tokenizer.to_str())["model"]["merges"]
    special = tokenizer.added_tokens_decoder
    file.add_tokenizer_model("gpt2")
    file.add_tokenizer_pre("smollm")
    file.add_token_list(tokenizer.convert_ids_to_tokens(list(ids)))
    file.add_token_types([kinds.CONTROL if id in special else kinds.NORMAL for id in ids])
    file.add_token_merges([" ".join(pair) for pair in merges])
    file.add_eos_token_id(tokenizer.eos_token_id)
    file.add_chat_template(tokenizer.chat_template)
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config.num_hidden_layers)
    for name, weight in model.named_parameters():
        array, kind = weight.detach().float().numpy(), None
        if name.endswith(("q_proj.weight", "k_proj.weight")):  # llama.cpp rotates adjacent pairs.
            halves = array.reshape(-1, 2, config.head_dim // 2, config.hidden_size)
            array = halves.swapaxes(1, 2).reshape(array.shape)
        if array.ndim == 2:
            array = gguf.quantize(array, kind := gguf.GGMLQuantizationType.Q8_0)
        file.add_tensor(names.get_name(name, (".weight",)), array, raw_dtype=kind)
    file.write_header_to_file()
    file.write_kv_data_to_file()
    file.write_tensors_to_file()
    file.close()
