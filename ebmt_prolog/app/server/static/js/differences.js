// Marking where one text departs from another.

import { make } from "./dom.js";

const TOKEN = /\s*(?:[\p{sc=Han}\p{sc=Hiragana}]|[\p{L}\p{M}\p{N}]+|\S)/gu;

/** `lengths[i][j]` is the longest subsequence that `own` from i shares with `other` from j. */
function shared(own, other) {
  const lengths = Array.from({ length: own.length + 1 }, () => new Uint16Array(other.length + 1));
  for (let i = own.length - 1; i >= 0; i -= 1) {
    const [row, below] = [lengths[i], lengths[i + 1]];
    for (let j = other.length - 1; j >= 0; j -= 1) {
      row[j] = own[i] === other[j] ? below[j + 1] + 1 : Math.max(below[j], row[j + 1]);
    }
  }
  return lengths;
}

/** The nodes of `text`, with a mark on each word that `model` lacks, and a caret for an omission. */
export function differences(text, model) {
  const [tokens, others] = [text, model].map((whole) => whole.match(TOKEN) ?? []);
  const [own, other] = [tokens, others].map((list) => list.map((token) => token.trim()));
  const lengths = shared(own, other);
  const nodes = [];
  for (let i = 0, j = 0; i < own.length || j < other.length; i += 1, j += 1) {
    const [start, from] = [i, j];
    while (own[i] !== other[j]) {
      if (i < own.length && lengths[i + 1][j] === lengths[i][j]) i += 1;
      else j += 1;
    }
    const [, space, words] = tokens.slice(start, i).join("").match(/^(\s*)(.*)$/s);
    if (words) nodes.push(space, make("mark", {}, words));
    else if (j > from) nodes.push(make("span.omission", { title: others.slice(from, j).join("") }));
    nodes.push(tokens[i]);
  }
  return nodes;
}
