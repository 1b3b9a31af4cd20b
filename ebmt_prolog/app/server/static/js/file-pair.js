// Asking for the existing translation, where an app keeps each language in a file of its own.

import { $, make } from "./dom.js";

const PREVIEW_BYTES = 4000;
const WITHOUT_EXISTING =
  "If there is one, choose it or drop it on the page. Without it, the download holds only the new texts " +
  "and must not replace a translation that the app already has.";

/** The endings of each such format, as in ".yml,.yaml". */
const FORMATS = $("upload").dataset.paired.split(" ");

const formatOf = ({ name }) => FORMATS.find((all) => all.split(",").some((end) => name.toLowerCase().endsWith(end)));

/** TypeScript shares its ending with Qt, whose files hold both languages. */
export const isPaired = async (file) => Boolean(formatOf(file)) && !/<TS\b/.test(await file.slice(0, PREVIEW_BYTES).text());

/** Offers a file to the newest card that asks. */
let offer = () => false;

/** Whether a card was waiting for such a file, and now has it. */
export const takeAsExisting = (file) => offer(file);

/** Both files may be called strings.xml, and then only their text tells them apart. */
function preview(file, role) {
  const text = make("pre", { tabIndex: 0, role: "group", ariaLabel: `Start of the ${role}` });
  const reader = new FileReader(); // Unlike file.text(), it knows UTF-16 by its mark.
  reader.onload = () => (text.textContent = reader.result);
  reader.readAsText(file.slice(0, PREVIEW_BYTES));
  return [make("p.name", {}, file.name), text];
}

function slot(role, file, ...rest) {
  const shown = file ? preview(file, role) : make("p", {}, WITHOUT_EXISTING);
  return make("section", { ariaLabel: role }, make("h2", {}, role), shown, rest);
}

/** `fill(card, source, existing)` starts the review. If it rejects, the card asks again. */
export function askForExisting(card, source, fill) {
  let existing = null;
  const input = make("input", { type: "file", accept: formatOf(source), hidden: true });
  input.onchange = () => {
    if (input.files.length) draw(source, input.files[0]);
    input.value = "";
  };

  function draw(first, second, fault = "") {
    [source, existing] = [first, second];
    const button = (name, onclick) => make("button", { onclick }, name);
    const choose = button("Choose the existing translation", () => input.click());
    const go = make("button.primary", { onclick: start }, existing ? "Review" : "Review without one");
    const form = make("div.files", {}, [
      slot("source file", source),
      slot("existing translation", existing, !existing && choose, input),
      fault && make("p.fault", { role: "alert" }, fault),
      make("div.actions", {}, [
        go,
        existing && button("Swap the files", () => draw(existing, source)),
        existing && button("Remove the translation", () => draw(source, null)),
        button("Cancel", cancel),
      ]),
    ]);
    form.ariaLive = "off"; // The list of files is announced, but the previews must not be read aloud.
    card.replaceChildren(form);
    offer = (file) => {
      const fits = form.isConnected && !existing && formatOf(file) === formatOf(source);
      if (fits) draw(source, file);
      return fits;
    };
    (existing ? go : choose).focus();
  }

  function start() {
    card.replaceChildren(make("p", {}, `Reading ${source.name}…`));
    fill(card, source, existing).catch(({ message }) => draw(source, existing, message));
  }

  function cancel() {
    card.remove();
    $("choose").focus();
  }

  draw(source, null);
}
