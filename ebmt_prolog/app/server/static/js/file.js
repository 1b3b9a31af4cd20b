// Taking a file, and having its gaps drafted for review.

import { call, direction, state } from "./api.js";
import { $, make } from "./dom.js";
import { askForExisting, isPaired, takeAsExisting } from "./file-pair.js";
import { complain } from "./notice.js";
import { keepDropped, open } from "./reviews.js";

/** A blank field leaves the threshold to the server. */
function share(id, name) {
  const { value, validity } = $(id);
  if (!validity.valid) throw new Error(`the lowest ${name} must be from 0 to 100`);
  return value && value / 100;
}

/** Opens the review of `file` in place of `card`. `existing` is its translation so far, if that is a second file. */
async function fill(card, file, existing) {
  const least = { min_confidence: share("threshold", "confidence"), min_ready: share("least-ready", "chance") };
  const second = existing && { existing_name: existing.name, existing_size: existing.size };
  const query = { ...direction(), name: file.name, ...second, ...least };
  const body = new Blob([await file.arrayBuffer(), existing ? await existing.arrayBuffer() : ""]);
  const { id } = await (await call("api/reviews", query, { method: "POST", body })).json();
  keepDropped(id);
  card.remove();
  open(id);
}

async function take(file) {
  if (takeAsExisting(file)) return;
  open(null);
  const card = make("li.card", {}, make("p", {}, `Reading ${file.name}…`));
  $("filled").prepend(card);
  if (await isPaired(file)) return askForExisting(card, file, fill);
  fill(card, file).catch(({ message }) => {
    const text = message.startsWith(file.name) ? message : `${file.name}: ${message}`;
    card.replaceChildren(make("p.fault", {}, text));
  });
}

/** In turn, since a file may be the translation of the one before it. */
let taken = Promise.resolve();

function takeAll(files) {
  for (const file of files) taken = taken.then(() => take(file)).catch(complain);
}

const hasFiles = (event) => state.model && event.dataTransfer.types.includes("Files");

$("choose").onclick = () => $("upload").click();
$("upload").onchange = () => {
  takeAll($("upload").files);
  $("upload").value = "";
};
document.ondragover = (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  location.hash = "review";
  $("drop").classList.add("over");
};
document.ondragleave = () => $("drop").classList.remove("over");
document.ondrop = (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  $("drop").classList.remove("over");
  takeAll(event.dataTransfer.files);
};
