// Typing a segment, reading its translation and correcting it.

import { align } from "./alignment.js";
import { events, get, latest, post, state } from "./api.js";
import { $, arrowed, make, onSubmit, score } from "./dom.js";
import { complain, notify, save, sentence } from "./notice.js";
import { pieces, reset, rowOf, stepOf } from "./pieces.js";
import { tree } from "./proof.js";

const PAUSE = 120;
const KINDS = {
  exact: ["stored example", "The memory holds this very segment"],
  template: ["template", "One derivation covers the whole segment"],
  assembled: ["assembled", "Joined from pieces"],
};

let shown = null;
let timer;

const translate = latest($("target"), async (isWanted) => {
  const text = $("source").value;
  try {
    const result = text.trim() && (await post("api/translate", { text, nbest: 5, min_confidence: 0 }));
    if (isWanted() && text === $("source").value) draw(result || null);
  } catch (error) {
    draw(null);
    $("target").classList.add("fault");
    $("target").append(sentence(error));
  }
});

function draw(result) {
  shown = result;
  reset();
  edit(false);
  $("start").hidden = Boolean($("source").value.trim()) || !$("samples").children.length;
  $("grounds").hidden = !result;
  $("target").classList.remove("fault");
  $("source-pieces").replaceChildren(...pieces($("source").value, result?.proof, "source_span"));
  $("target").replaceChildren(...pieces(result?.translation ?? "", result?.proof, "target_span"));
  $("verdict").replaceChildren(...(result ? verdict(result) : []));
  $("remarks").replaceChildren(...(result?.warnings ?? []).map((text) => make("li", {}, text)));
  $("nearest").hidden = !result?.nearest || result.kind === "exact";
  if (!result) return;
  if (result.nearest) {
    const pair = arrowed(result.nearest.source, result.nearest.target);
    $("nearest").replaceChildren(make("span.muted", {}, "Nearest example: ", pair));
  }
  $("proof").replaceChildren(result.proof ? tree(result.proof) : "");
  const others = result.alternatives.map(alternative);
  $("alternatives").replaceChildren(...(others.length ? others : [make("li.empty", {}, "None.")]));
}

function verdict({ kind, confidence }) {
  const [name, title] = KINDS[kind];
  const caveat = { title: "The model had too few examples to calibrate its confidence on" };
  const guess = state.calibrated || kind === "exact" ? "" : make("span.muted", caveat, "roughly");
  return [make(`span.badge.${kind}`, { title }, name), guess, score(confidence)];
}

function alternative({ translation, confidence }) {
  const choice = { onclick: () => edit(true, translation), disabled: state.readOnly };
  const text = make("span", { dir: "auto" }, translation);
  return make("li", {}, make("button.row", choice, text, score(confidence)));
}

function edit(editing, text = shown?.translation) {
  const focused = $("correction").contains(document.activeElement);
  $("correction").hidden = !editing;
  $("target").hidden = editing;
  $("actions").hidden = editing || !shown;
  if (editing) {
    $("corrected").value = text;
    $("corrected").focus();
  } else if (focused) {
    $("source").focus();
  }
}

function type(text) {
  $("source").value = text;
  $("source-pieces").textContent = text;
  translate();
}

async function offerSamples() {
  const { rules } = await get("api/rules", { limit: 40 });
  const texts = rules.flatMap(({ examples }) => examples.slice(-1)).map(({ source }) => source);
  const buttons = [...new Set(texts.filter((text) => text.length < 60))].slice(0, 4).map((text) => {
    const onclick = () => {
      type(text);
      $("source").focus();
    };
    return make("button", { dir: "auto", onclick }, text);
  });
  $("samples").replaceChildren(...buttons);
  $("start").hidden = Boolean($("source").value.trim()) || !buttons.length;
}

$("source").oninput = () => {
  $("source-pieces").textContent = $("source").value;
  clearTimeout(timer);
  timer = setTimeout(translate, PAUSE);
};
$("source").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && shown && !state.readOnly) {
    event.preventDefault();
    edit(true);
  }
};
$("corrected").onkeydown = (event) => {
  if (event.isComposing) return;
  if (event.key === "Escape") edit(false);
  if (event.key === "Enter" && !event.shiftKey) {
    event.preventDefault();
    $("correction").requestSubmit();
  }
};
$("target").onclick = ({ target }) => {
  if (!stepOf(target) || !getSelection().isCollapsed) return;
  const row = rowOf(stepOf(target));
  row.parentElement.open = true;
  row.focus();
};
$("correct").onclick = () => edit(true);
$("cancel").onclick = () => edit(false);
$("to-alignment").onclick = () => align(shown.source, shown.translation);
$("copy").hidden = !navigator.clipboard;
$("copy").onclick = () =>
  navigator.clipboard.writeText(shown.translation).then(() => notify("Copied."), complain);
onSubmit($("correction"), () => save(shown.source, $("corrected").value));
events.addEventListener("swap", () => {
  if (shown) $("source").value = shown.translation;
});

export function refresh() {
  type($("source").value);
  offerSamples().catch(complain);
}
