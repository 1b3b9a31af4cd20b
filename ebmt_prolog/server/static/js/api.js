// Calls to the server, in the direction that is chosen.

export const state = { model: null, from: null, calibrated: true, readOnly: false };

/** "direction" when another is chosen, "swap" just before a swap, "change" after a correction. */
export const events = new EventTarget();

export const direction = () => ({ model: state.model, from: state.from });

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

export async function post(path, body) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify({ ...direction(), ...body }) };
  return (await call(path, {}, options)).json();
}

/** Runs `task` one call at a time. Of the calls that come meanwhile, only the last is made. */
export function latest(element, task) {
  let wanted = 0;
  let running = false;
  return async () => {
    wanted += 1;
    if (running) return;
    running = true;
    element.ariaBusy = true;
    try {
      for (let begun = 0; begun !== wanted; ) {
        const own = (begun = wanted);
        await task(() => own === wanted);
      }
    } finally {
      running = false;
      element.ariaBusy = false;
    }
  };
}
