// Telling apart the texts of one entry: plural forms, the items of a list, the branches of a choice.

const SHOWN_COUNTS = 4;
const CHOICE = /\{[^{}]*_choice\}/g;

/** A plural form is known by some of the counts that select it. */
function counts({ text, plural }, forms) {
  const more = plural.length > SHOWN_COUNTS ? ", …" : "";
  if (plural.length) return `for ${plural.slice(0, SHOWN_COUNTS).join(", ")}${more}`;
  // No whole number selects the form for fractions, and it shares its source with one that has some.
  return forms.some((other) => other.plural.length && other.text === text) ? "for fractions" : "";
}

/** A name for each form. They are numbered unless their counts tell them apart. */
export function formNames(forms) {
  const names = forms.map((form) => counts(form, forms));
  const arePlural = forms.every(({ plural }) => plural.length) && new Set(names).size === names.length;
  if (forms.length === 1 || arePlural) return names;
  return names.map((name, k) => [`part ${k + 1} of ${forms.length}`, name].filter(Boolean).join(", "));
}

/** A choice's branches come first, and then the text that has a placeholder for it. */
export function choiceHints(forms) {
  const choices = new Set(forms.length > 1 ? forms.flatMap(({ text }) => text.match(CHOICE) ?? []) : []);
  return [...choices].map((choice) => `keep ${choice}: the app puts one of the parts above it in its place`);
}
