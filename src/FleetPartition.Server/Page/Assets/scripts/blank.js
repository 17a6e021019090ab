// A new map with nothing on it, to draw on.
import { button, find } from "./dom.js";
import { replaceProblem, METRES } from "./edits.js";
import { readCase } from "./geojson.js";
import { metresPerDegree } from "./globe.js";
import { map, projection } from "./map.js";
import { state } from "./state.js";

/** In metres: what a new map shows at first. */
const [PLANE_WIDTH, GLOBE_WIDTH] = [100, 600];

const dialog = find("#new-dialog", HTMLDialogElement);
const position = find("#position", HTMLInputElement);

/** @param {string} text Latitude and longitude. @returns {Point | null} */
function readPosition(text) {
  const [, latitude, longitude] = (/^(-?\d+(?:\.\d+)?)(?:\s*[,;]\s*|\s+)(-?\d+(?:\.\d+)?)$/.exec(text.trim()) ?? []).map(Number);
  return Math.abs(latitude) < 90 && Math.abs(longitude) <= 180 ? [longitude, latitude] : null;
}

/** @param {Point} centre @returns {Problem} */
function onGlobe([longitude, latitude]) {
  const [east, north] = metresPerDegree(latitude).map((metres) => GLOBE_WIDTH / 2 / metres);
  return { ...readCase({ frame: "wgs84", notices: [], features: [] }), sheet: [[longitude - east, latitude - north], [longitude + east, latitude + north]] };
}

/** @returns {Problem} */
const onPlane = () => ({ ...readCase({ frame: "planar", crs: METRES, metres_per_unit: 1, notices: [], features: [] }), sheet: [[0, 0], [PLANE_WIDTH, PLANE_WIDTH]] });

button("#new").onclick = () => {
  // With a background map, the place in view is the likeliest.
  const centre = projection.world && state.problem?.globe?.toDegrees(projection.fromMap(map.getCenter()));
  position.value = centre ? `${centre[1].toFixed(5)}, ${centre[0].toFixed(5)}` : "";
  position.setCustomValidity("");
  dialog.showModal();
};
position.oninput = () =>
  position.setCustomValidity(position.value.trim() === "" || readPosition(position.value) ? "" : "Give latitude, then longitude, in degrees, such as 52.49, 5.62.");
find("form", HTMLFormElement, dialog).onsubmit = ({ submitter }) => {
  if (submitter !== button("#start-drawing")) return;
  const centre = readPosition(position.value);
  replaceProblem({ source: { name: "New map" }, problem: centre ? onGlobe(centre) : onPlane(), tool: "ground" });
};
