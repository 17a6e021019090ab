/** The figures of a machine: as a robot's attribute, as the fleet's parameter, and on the page. @type {Figure[]} */
export const FIGURES = [
  { attribute: "swath", parameter: "swath", title: "Swath", unit: "m", fallback: "" },
  { attribute: "speed", parameter: "speed", title: "Speed", unit: "m/s", fallback: "1" },
  { attribute: "turn_time", parameter: "turnTime", title: "U-turn", unit: "s", fallback: "0" },
  { attribute: "endurance", parameter: "endurance", title: "Endurance", unit: "min", fallback: "∞" },
  { attribute: "service_time", parameter: "serviceTime", title: "Service", unit: "min", fallback: "0" },
];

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
