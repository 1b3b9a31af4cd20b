// Filling a PO or XLIFF file.

import { call, direction } from "./api.js";
import { $, arrowed, make } from "./dom.js";

async function fill(file) {
  const item = make("li.card", {}, `Filling ${file.name}…`);
  $("filled").prepend(item);
  const query = { ...direction(), name: file.name, min_confidence: $("threshold").value / 100 };
  try {
    const response = await call("api/pretranslate", query, { method: "POST", body: file });
    const href = URL.createObjectURL(await response.blob());
    const link = make("a", { href, download: file.name.replace(/\.pot$/i, ".po") });
    link.append(`Download ${link.download}`);
    item.replaceChildren(link, report(JSON.parse(response.headers.get("Ebmt-Summary"))));
    link.click();
  } catch ({ message }) {
    item.classList.add("fault");
    item.textContent = message.startsWith(file.name) ? message : `${file.name}: ${message}`;
  }
}

function report({ languages, filled, empty, untouched }) {
  const left = Object.entries(empty).map(([reason, count]) => `${count} left empty, ${reason}`);
  const counts = [`${filled} filled`, ...left, `${untouched} untouched`];
  return make("p.muted", {}, arrowed(...languages), ` · ${counts.join(" · ")}`);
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
