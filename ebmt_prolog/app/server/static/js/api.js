// Calls to the server, in the direction that is chosen.

/** The chosen model, with its languages as `source` and `target`. */
export const state = { model: null, source: null, target: null, readOnly: false };

/** "direction" and then "chosen" when another is chosen, "swap" just before a swap, "change" after a correction. */
export const events = new EventTarget();

export const direction = () => ({ model: state.model.name, from: state.source.code });

export async function call(path, query, options) {
  // Relative, so that a path prefix is kept; and without the password that a URL may hold.
  const url = new URL(path, location.origin + location.pathname);
  url.search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== ""));
  const response = await fetch(url, options).catch(() => {
    throw new Error("the server does not answer");
  });
  if (response.ok) return response;
  const fault = await response.json().catch(() => ({}));
  throw new Error(fault.error ?? `the server answered with status ${response.status}`);
}

export async function get(path, query = {}) {
  return (await call(path, { ...direction(), ...query })).json();
}

export function json(body) {
  return { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
}

export async function post(path, body) {
  return (await call(path, {}, json({ ...direction(), ...body }))).json();
}

/**
 * Runs `task` one call at a time. Of the calls that come meanwhile, only the last is made, and all
 * resolve when it is done. The task is given a function that tells whether it is still the last.
 */
export function latest(element, task) {
  let wanted = 0;
  let running = null;
  const run = async () => {
    element.ariaBusy = true;
    try {
      for (let begun = 0; begun !== wanted; ) {
        const own = (begun = wanted);
        await task(() => own === wanted);
      }
    } finally {
      running = null;
      element.ariaBusy = false;
    }
  };
  return () => {
    wanted += 1;
    return (running ??= run());
  };
}
