// Figures as people read them. The service's lengths are in the map's unit; the page's are in metres, where that unit is known.
import { state } from "./state.js";

const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

const metresPerUnit = () => state.problem?.metresPerUnit ?? null;

/** @param {number} length In the map's unit. */
export function formatLength(length) {
  const scale = metresPerUnit();
  if (scale === null) return rounded.format(length);
  const metres = length * scale;
  return metres >= 999.95 ? `${rounded.format(metres / 1000)} km` : `${rounded.format(metres)} m`;
}

/** @param {number} area In the map's unit. @param {number} [whole] The area that picks the unit, so that its parts have the same. */
export function formatArea(area, whole = state.plan?.answer.area ?? area) {
  const scale = metresPerUnit();
  if (scale === null) return rounded.format(area);
  const total = whole * scale ** 2;
  const [size, unit] = total >= 1e7 ? [1e6, "km²"] : total >= 5e4 ? [1e4, "ha"] : [1, "m²"];
  const value = (area * scale ** 2) / size;
  return `${value < 0.1 || value >= 1000 ? rounded.format(value) : value.toFixed(size === 1 ? 1 : 2)} ${unit}`;
}

/** @param {number} share */
export const formatShare = (share) => `${share > 0 && share < 0.001 ? (100 * share).toPrecision(2) : (100 * share).toFixed(1)}%`;

/** @param {number} seconds */
const splitTime = (seconds) => [Math.floor(Math.round(seconds) / 3600), Math.floor(Math.round(seconds) / 60) % 60, Math.round(seconds) % 60];

/** @param {number} count */
const twoDigits = (count) => String(count).padStart(2, "0");

/** @param {number} time In seconds. */
export function formatTime(time) {
  const [hours, minutes, seconds] = splitTime(time);
  return hours > 0 ? `${hours} h ${twoDigits(minutes)} min` : minutes > 0 ? `${minutes} min ${twoDigits(seconds)} s` : `${seconds} s`;
}

/** @param {number} time In seconds. */
export function formatClock(time) {
  const [hours, minutes, seconds] = splitTime(time);
  return `${hours}:${twoDigits(minutes)}:${twoDigits(seconds)}`;
}

/** What an input shows beside its number. @param {string} unit */
export const unitLabel = (unit) => (metresPerUnit() === null && isOnGround(unit) ? unit.replace("m", "") : unit);

/** @param {string | undefined} unit */
export const isOnGround = (unit) => unit === "m" || unit === "m/s";

/** The service takes times in seconds. @param {string | undefined} unit */
export const sizeOf = (unit) => (unit === "min" ? 60 : 1);

/** A figure for the service, which would take a bare length to be in the map's unit. @param {number} value @param {string | undefined} unit @param {Problem | null} problem */
export const measured = (value, unit, problem) => (isOnGround(unit) && (problem?.metresPerUnit ?? 1) !== 1 ? `${value}${unit}` : value);
