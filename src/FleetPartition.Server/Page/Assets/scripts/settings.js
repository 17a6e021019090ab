// The settings in the panel. Their inputs are named as the API's parameters.
import { element, find } from "./dom.js";
import { state, watch } from "./state.js";
import { measured, sizeOf, unitLabel } from "./units.js";

export const forms = [find("#settings", HTMLFormElement), find("#route-settings", HTMLFormElement)];
export const routesSwitch = find("#plan-routes", HTMLInputElement);

/** @param {Element | null} input */
export const unitOf = (input) => input?.parentElement?.dataset.unit;

/** @param {HTMLFormElement} form @returns {[string, string][]} */
export function valuesOf(form) {
  const given = [...new FormData(form)].filter(([, value]) => value !== "");
  return given.map(([name, value]) => {
    const unit = unitOf(form.querySelector(`[name=${name}]`));
    return [name, String(unit ? measured(Number(value) * sizeOf(unit), unit, state.problem) : value)];
  });
}

/** Whether routes are asked for before any swath is entered. That is no error yet. */
export const awaitsSwath = () =>
  routesSwitch.checked && find("[name=swath]", HTMLInputElement).value === "" && !state.problem?.robots.some((robot) => "swath" in robot.attributes);

/** @param {boolean} [quick] For a preview: the fast level, and no routes. */
export function settings(quick = false) {
  const [general, routes] = forms.map(valuesOf);
  const query = new URLSearchParams(routesSwitch.checked && !awaitsSwath() && !quick ? [...general, ["routes", "true"], ...routes] : general);
  if (quick && query.has("search")) query.set("search", "fast");
  return query;
}

export function showSettings() {
  // Only the compact method searches.
  find("#search", HTMLFieldSetElement).disabled = settings().get("method") !== "compact";
  element("#route-settings").hidden = element("#own-figures").hidden = !routesSwitch.checked;
}

watch(() => [state.problem?.metresPerUnit], () => {
  for (const holder of document.querySelectorAll("[data-unit]")) if (holder instanceof HTMLElement) holder.dataset.label = unitLabel(holder.dataset.unit ?? "");
});

// A browser may restore the forms on reload.
showSettings();
