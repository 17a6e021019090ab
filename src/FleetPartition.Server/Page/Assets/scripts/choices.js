// Asks which layers and parcels of a file to read, and whether its lines are corridors.
import { button, element, find, make } from "./dom.js";

const dialog = find("#choices-dialog", HTMLDialogElement);
const form = find("form", HTMLFormElement, dialog);
const [layer, where, width] = ["layer", "where", "corridorWidth"].map((name) => find(`[name=${name}]`, HTMLInputElement, form));

/** @param {Upload} upload @param {(options: Upload["options"]) => void} read */
export function askWhatToRead({ layers, options }, read) {
  const chosen = options.layer ?? "";
  const boxes = layers.map((value) => make("input", { type: "checkbox", value, checked: `,${chosen},`.includes(`,${value},`) }));
  const list = element("#layers");
  list.replaceChildren(...boxes.map((box) => make("label", { className: "check" }, box, box.value)));
  list.onchange = () => (layer.value = boxes.filter((box) => box.checked).map((box) => box.value).join(","));
  element("#layers-field").hidden = layers.length === 0;
  element("#layer-field").hidden = layers.length > 0;
  layer.value = chosen;
  where.value = options.where ?? "";
  width.value = options.corridorWidth ?? "";
  form.onsubmit = ({ submitter }) => {
    if (submitter === button("#read-chosen")) read({ layer: layer.value.trim(), where: where.value.trim(), corridorWidth: width.value.trim() });
  };
  if (!dialog.open) dialog.showModal();
}
