// Taking a file, and having its gaps drafted for review.

import { call, direction } from "./api.js";
import { $, make } from "./dom.js";
import { askForExisting, isPaired, takeAsExisting } from "./file-pair.js";
import { review } from "./review.js";

/** Turns `card` into the review of `file`. `existing` is its translation so far, if that is a second file. */
async function fill(card, file, existing) {
  const { value, defaultValue, validity } = $("threshold");
  if (!validity.valid) throw new Error("the lowest confidence must be from 0 to 100");
  if (!$("least-ready").validity.valid) throw new Error("the lowest chance must be from 0 to 100");
  const second = existing && { existing_name: existing.name, existing_size: existing.size };
  const query = { ...direction(), name: file.name, ...second };
  // A copy, since the files on disk may have changed or gone by the time of the download.
  const body = new Blob([await file.arrayBuffer(), existing ? await existing.arrayBuffer() : ""]);
  const least = { min_confidence: value / 100, min_ready: $("least-ready").value / 100 };
  const response = await call("api/review", { ...query, ...least }, { method: "POST", body });
  const hasThreshold = value !== defaultValue || least.min_ready > 0;
  review(card, { query, body, hasThreshold }, await response.json());
}

function take(file) {
  if (takeAsExisting(file)) return;
  const card = make("li.card", {}, make("p", {}, `Filling ${file.name}…`));
  $("filled").prepend(card);
  if (isPaired(file)) return askForExisting(card, file, fill);
  fill(card, file).catch(({ message }) => {
    const text = message.startsWith(file.name) ? message : `${file.name}: ${message}`;
    card.replaceChildren(make("p.fault", {}, text));
  });
}

const hasFiles = (event) => event.dataTransfer.types.includes("Files");

$("choose").onclick = () => $("upload").click();
$("upload").onchange = () => {
  [...$("upload").files].forEach(take);
  $("upload").value = "";
};
document.ondragover = (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  location.hash = "file";
  $("drop").classList.add("over");
};
document.ondragleave = () => $("drop").classList.remove("over");
document.ondrop = (event) => {
  if (!hasFiles(event)) return;
  event.preventDefault();
  $("drop").classList.remove("over");
  [...event.dataTransfer.files].forEach(take);
};
