// Numbers as the page shows them.

import { make } from "./dom.js";

const percent = (share) => Math.round(100 * share);

/** By the figure that is shown, so that no "50%" is marked as under 50%. */
export const isDoubtful = (confidence) => percent(confidence) < 50;

export function score(share) {
  const figure = `${percent(share)}%`;
  const fill = make("span");
  fill.style.width = figure;
  const parts = [make("span.bar", {}, fill), make("span.number", {}, figure)];
  return make(`span.score.${isDoubtful(share) ? "low" : ""}`, { title: "Confidence" }, parts);
}

export const readiness = (share) =>
  make("span.muted.ready", { title: "The chance that it needs no edit" }, `${percent(share)}% ready`);

export const number = (count) => count.toLocaleString("en");

export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;
