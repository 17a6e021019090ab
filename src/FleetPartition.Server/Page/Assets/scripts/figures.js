const inputs = [...document.querySelectorAll("[data-attribute]")].filter((input) => input instanceof HTMLInputElement);

/**
 * The figures of a machine: as a robot's attribute, as the fleet's parameter, and on the page. The service puts a field
 * for each into the fleet's settings.
 * @type {Figure[]}
 */
export const FIGURES = inputs.map((input) => ({
  attribute: input.dataset.attribute ?? "",
  parameter: input.name,
  title: input.closest("label")?.textContent?.trim() ?? "",
  unit: input.parentElement?.dataset.unit ?? "",
  fallback: input.placeholder,
}));

/**
 * A robot's attributes, with each figure that is a number changed.
 * @param {Robot["attributes"]} attributes
 * @param {(value: number, unit: string) => number | string} change
 */
export function mapFigures(attributes, change) {
  const changed = { ...attributes };
  for (const { attribute, unit } of FIGURES) {
    const value = attributes[attribute];
    if (typeof value === "number") changed[attribute] = change(value, unit);
  }
  return changed;
}
