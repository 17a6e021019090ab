// What a click or Enter on the map does: add a robot, or a corner of ground, a zone or an obstacle.
import { button, element, find, make } from "./dom.js";
import { addGround, addObstacle, addRobot, addZone, canUndo, undo } from "./edits.js";
import { lines, map, projection } from "./map.js";
import { state, update, watch } from "./state.js";
import { formatLength } from "./units.js";

/** In pixels. A click this near the first or the last corner ends the shape. */
const CLOSING_DISTANCE = 12;

const sketch = L.layerGroup().addTo(map);

/** @type {L.LatLng[]} */
let corners = [];

/** @param {string} tool */
const toolInput = (tool) => find(`[name=tool][value=${tool}]`, HTMLInputElement);

function hint() {
  if (!state.problem) return "Open a map, or drop one here.";
  if (state.tool === "parcel") return "Click the parcels that you want.";
  if (state.tool === "robot" && state.problem.areas.length === 0) return "Choose Ground, and draw the workspace.";
  if (state.tool !== "robot") return corners.length < 3 ? `Click each corner of the ${state.tool}.` : "Click the first corner to finish. Escape starts again.";
  return state.problem.robots.length === 0 ? "Click the map to add the first robot." : "Click to add a robot, drag to move it, or drop in your own map.";
}

/** @param {L.LatLng} from @param {L.LatLng} to */
function lengthLabel(from, to) {
  const middle = L.latLngBounds(from, to).getCenter();
  const length = Math.hypot(to.lat - from.lat, to.lng - from.lng) * projection.lengthAt(middle);
  const icon = L.divIcon({ className: "label side", html: make("div", {}, formatLength(length)), iconSize: [0, 0] });
  return L.marker(middle, { icon, interactive: false, keyboard: false });
}

/** @param {L.LatLng[]} drawn */
function setCorners(drawn) {
  corners = drawn;
  sketch.clearLayers();
  const style = { renderer: lines, interactive: false, color: "#1f5c9e", weight: 2 };
  if (corners.length > 1) L.polygon(corners, { ...style, className: "sketch", dashArray: "5 4" }).addTo(sketch);
  for (const corner of corners) L.circleMarker(corner, { ...style, radius: 5, fillColor: "#fff", fillOpacity: 1 }).addTo(sketch);
  corners.slice(1).forEach((corner, index) => lengthLabel(corners[index], corner).addTo(sketch));
  button("#finish").hidden = corners.length < 3;
  button("#undo").disabled = corners.length === 0 && !canUndo();
  element("#hint").textContent = hint();
}

function finish() {
  const ring = [...corners, corners[0]].map(projection.fromMap);
  setCorners([]);
  map.getContainer().focus({ preventScroll: true });
  (state.tool === "zone" ? addZone : state.tool === "ground" ? addGround : addObstacle)([ring]);
}

/** @param {L.LatLng} place */
function addAt(place) {
  if (!state.problem || state.tool === "parcel") return;
  if (state.tool === "robot") return addRobot(projection.fromMap(place));
  const ends = [...corners.slice(0, 1), ...corners.slice(-1)];
  const closes = ends.some((end) => map.latLngToContainerPoint(end).distanceTo(map.latLngToContainerPoint(place)) < CLOSING_DISTANCE);
  if (!closes) setCorners([...corners, place]);
  else if (corners.length >= 3) finish();
}

const stepBack = () => (corners.length > 0 ? setCorners(corners.slice(0, -1)) : undo());

map.on("click", ({ latlng, originalEvent }) => {
  // The second click of a double click would put two robots on one spot.
  if (originalEvent.detail < 2 || state.tool !== "robot") addAt(latlng);
});
map.getContainer().addEventListener("keydown", ({ key, target }) => {
  if (key === "Enter" && target === map.getContainer()) addAt(map.getCenter());
});
document.addEventListener("keydown", (event) => {
  const typing = event.target instanceof HTMLInputElement && event.target.type !== "radio" && event.target.type !== "checkbox";
  document.body.classList.add("by-keyboard");
  if (event.key === "Escape") setCorners([]);
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !typing) stepBack();
});

// Leaflet focuses the map from script on a tap, which :focus-visible would take for the keyboard.
document.addEventListener("pointerdown", () => document.body.classList.remove("by-keyboard"));
for (const tool of /** @type {const} */ (["robot", "ground", "obstacle", "zone", "parcel"])) toolInput(tool).onchange = () => update({ tool });
button("#finish").onclick = finish;
button("#undo").onclick = stepBack;
watch(() => [projection, state.tool], () => {
  toolInput(state.tool).checked = true;
  element("#parcel-tool").hidden = state.tool !== "parcel" && (state.problem?.parcels.length ?? 0) < 2;
  setCorners([]);
});
watch(() => [state.problem], () => setCorners(corners));
