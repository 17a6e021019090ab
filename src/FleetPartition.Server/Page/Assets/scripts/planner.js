// Keeps the plan in step with the problem and the settings.
import { explain, post } from "./api.js";
import { find } from "./dom.js";
import { readAnswer, writeCase } from "./geojson.js";
import { awaitsSwath, forms, routesSwitch, settings, showSettings } from "./settings.js";
import { state, update } from "./state.js";

/** @type {AbortController | null} */
let inFlight = null;
let movedSince = false;

export function stopPlanning() {
  inFlight?.abort();
  inFlight = null;
  movedSince = false;
}

/**
 * @param {boolean} [dragging] A drag lets the request in flight finish and then asks for the latest, at the fast level.
 *   Cancelling at every move would show nothing until the hand stopped.
 */
export async function plan(dragging = false) {
  if (dragging && inFlight) {
    movedSince = true;
    return;
  }
  stopPlanning();
  const { problem } = state;
  const query = settings(dragging);

  // With no robots, a limit of area decides how many regions there are.
  if (!problem?.areas.length || (problem.robots.length === 0 && !query.has("maxArea"))) {
    update({ plan: null, refusal: null, busy: false });
    return;
  }

  const { signal } = (inFlight = new AbortController());
  update({ busy: true });
  const outcome = await post("partitions", query, writeCase(problem), signal)
    .then(async (response) => ({ plan: readAnswer(await response.json(), problem.robots, query), refusal: null }))
    .catch((/** @type {unknown} */ error) => ({ refusal: explain(error) }));
  if (signal.aborted) return;
  inFlight = null;
  update({ ...outcome, busy: dragging });
  if (movedSince) void plan(true);
}

for (const form of forms) form.addEventListener("submit", (event) => event.preventDefault());
for (const control of [...forms, routesSwitch]) {
  control.addEventListener("change", () => {
    showSettings();
    if (control === routesSwitch && awaitsSwath()) find("[name=swath]", HTMLInputElement).focus();
    update({ mishap: null });
    void plan();
  });
}
