// Each robot's own figures, which take the place of the fleet's.
import { element, find, keyedViews, make, placeAt, showValue } from "./dom.js";
import { setAttribute } from "./edits.js";
import { FIGURES } from "./figures.js";
import { state, watch } from "./state.js";
import { sizeOf, unitLabel } from "./units.js";

/** Enough for what anyone types, and few enough to hide the rounding of a change of unit. */
const DIGITS = 6;

/** @param {Figure} figure */
const fleetValue = ({ parameter, fallback }) => find(`#route-settings [name=${parameter}]`, HTMLInputElement).value || fallback;

/** @param {number} key @param {Figure} figure */
function figureInput(key, { attribute, unit }) {
  const input = make("input", { type: "number", min: "0", step: "any", className: "number" });
  input.onchange = () => input.validity.badInput || setAttribute(key, attribute, input.value === "" ? null : input.valueAsNumber * sizeOf(unit));
  return input;
}

/** @param {number} key */
function createRow(key) {
  const name = make("th", { scope: "row" });
  const inputs = FIGURES.map((figure) => figureInput(key, figure));
  const row = make("tr", {}, name, ...inputs.map((input) => make("td", {}, input)));
  return {
    /** @param {Robot} robot @param {number} index */
    show({ id, attributes }, index) {
      placeAt(element("#machines tbody"), row, index);
      name.textContent = name.title = id;
      FIGURES.forEach((figure, column) => {
        const value = attributes[figure.attribute];
        showValue(inputs[column], typeof value === "number" ? Number((value / sizeOf(figure.unit)).toPrecision(DIGITS)) : "");

        // A file may give a figure as text that is no number.
        inputs[column].placeholder = typeof value === "string" ? "?" : fleetValue(figure);
        inputs[column].ariaLabel = `${figure.title} of ${id}`;
      });
    },
    remove: () => row.remove(),
  };
}

const showRows = keyedViews(createRow);

watch(() => [state.problem?.robots, ...FIGURES.map(fleetValue)], () => showRows(state.problem?.robots ?? []));
watch(() => [state.problem?.metresPerUnit], () => {
  const titles = FIGURES.map(({ title, unit }) => make("th", { scope: "col" }, title, make("small", {}, unitLabel(unit))));
  element("#machines thead tr").replaceChildren(make("td"), ...titles);
});
