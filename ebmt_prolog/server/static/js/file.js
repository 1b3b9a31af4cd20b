// Filling a file with drafts.

import { call, direction } from "./api.js";
import { $, make } from "./dom.js";
import { number } from "./figures.js";

async function fill(file) {
  const item = make("li.card", {}, `Filling ${file.name}…`);
  $("filled").prepend(item);
  const { value, validity } = $("threshold");
  try {
    if (!validity.valid) throw new Error("the lowest confidence must be from 0 to 100");
    const query = { ...direction(), name: file.name, min_confidence: value / 100 };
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
  const left = Object.entries(empty).map(([reason, count]) => `${number(count)} left empty, ${reason}`);
  const counts = [`${number(filled)} filled`, ...left, `${number(untouched)} untouched`];
  return make("p.muted", {}, [languages.join(" → "), ...counts].join(" · "));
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
