// Taking a file, and having its gaps drafted for review.

import { call, direction } from "./api.js";
import { $, make } from "./dom.js";
import { review } from "./review.js";

async function fill(file) {
  const item = make("li.card", {}, make("p", {}, `Filling ${file.name}…`));
  $("filled").prepend(item);
  const { value, validity } = $("threshold");
  try {
    if (!validity.valid) throw new Error("the lowest confidence must be from 0 to 100");
    const query = { ...direction(), name: file.name };
    // A copy, since the file on disk may have changed or gone by the time of the download.
    const body = new Blob([await file.arrayBuffer()]);
    const response = await call("api/review", { ...query, min_confidence: value / 100 }, { method: "POST", body });
    review(item, { query, body }, await response.json());
  } catch ({ message }) {
    const text = message.startsWith(file.name) ? message : `${file.name}: ${message}`;
    item.replaceChildren(make("p.fault", {}, text));
  }
}

const hasFiles = (event) => event.dataTransfer.types.includes("Files");

$("choose").onclick = () => $("upload").click();
$("upload").onchange = () => {
  [...$("upload").files].forEach(fill);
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
  [...event.dataTransfer.files].forEach(fill);
};
