// Keeping the segment in sight above a long proof, so that its pieces can be seen to light up.

import { $ } from "./dom.js";

const MOST_OF_WINDOW = 0.45;

function pin() {
  const height = $("panes").offsetHeight;
  const fits = height <= MOST_OF_WINDOW * innerHeight;
  $("panes").classList.toggle("pinned", fits);
  $("grounds").style.setProperty("--covered", `${fits ? height : 0}px`);
}

new ResizeObserver(pin).observe($("panes"));
addEventListener("resize", pin);
