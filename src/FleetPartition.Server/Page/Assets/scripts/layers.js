// Draws the ground and the plan, from the bottom up.
import { element, make } from "./dom.js";
import { polygonsOf } from "./geojson.js";
import { roomiest } from "./geometry.js";
import { lines, map, onMap, pixelsPerUnit, projection } from "./map.js";
import { MAP_SIZE } from "./projection.js";
import { state, watch } from "./state.js";
import { formatShare } from "./units.js";

const INK = "#2b3440";
const UNDIVIDED = "#d9dee4";

/** In pixels: half the height of a label's two lines. */
const LABEL_ROOM = 15;

const [drawing, labels, marks] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map), L.layerGroup().addTo(map)];

/** @type {{ marker: L.Marker, room: number }[]} */
let candidates = [];

/** @param {Polygon[]} polygons @param {L.PolylineOptions} style */
function draw(polygons, style) {
  L.polygon(polygons.map(onMap), { interactive: false, smoothFactor: 0.3, stroke: "color" in style, fill: "fillColor" in style, fillOpacity: 1, ...style }).addTo(drawing);
}

/** @param {Problem} problem @param {boolean} covered Whether regions will cover all of it that is free. */
function drawGround({ areas, obstacles }, covered) {
  for (const area of areas) draw([[area[0]]], { className: "enclosed", fillColor: UNDIVIDED });
  if (covered) return;
  for (const area of areas) draw([area], { className: "ground", fillColor: "#fff", color: INK, weight: 1.4 });
  for (const obstacle of obstacles) draw([obstacle], { className: "obstacle", fillColor: UNDIVIDED, color: INK, weight: 1.4 });
}

/** @param {Region[]} regions @param {boolean} current */
function drawRegions(regions, current) {
  // The regions cover the inner half of this line, and all of it between neighbours, which leaves only the walls.
  if (current) draw(regions.flatMap((region) => region.polygons), { color: INK, weight: 3.6 });
  for (const region of regions) draw(region.polygons, { className: "region", fillColor: region.colour.light, color: "#fff", weight: 1.5 });
}

/** @param {Zone} zone */
function drawZone({ effort, polygons }) {
  const texture = effort === 0 ? "finished" : effort < 1 ? "lighter" : "harder";
  draw(polygons, { className: "zone", fill: effort !== 1, fillColor: `url(#${texture})`, color: INK, opacity: 0.45, weight: 1, dashArray: "4 3" });
}

/** With an overlap or a gap, exports use this in place of the region. @param {Region} region */
function drawOutline({ outline, colour }) {
  if (outline) draw(polygonsOf(outline), { renderer: lines, className: "outline", color: colour.dark, weight: 1.6 });
}

/** @param {Region} region */
function drawRoute({ route, colour }) {
  if (!route) return;
  for (const working of [true, false]) {
    const paths = route.legs.filter((leg) => leg.working === working).map((leg) => leg.path);
    const style = working ? { className: "route", weight: 1.1, opacity: 0.8 } : { className: "transit", weight: 1.6, dashArray: "5 4" };
    L.polyline(onMap(paths), { renderer: lines, interactive: false, smoothFactor: 0.3, color: colour.dark, ...style }).addTo(drawing);
  }
}

/** @param {Region} region */
function drawApproach({ approach, route, colour }) {
  // A route has its own way to the region.
  if (!approach?.length || route) return;
  const style = { renderer: lines, interactive: false, color: colour.dark, weight: 2.2 };
  L.polyline(approach.path.map(projection.toMap), { ...style, className: "approach", dashArray: "6 5" }).addTo(drawing);
  L.circleMarker(projection.toMap(approach.entry), { ...style, radius: 4.5, fillColor: "#fff", fillOpacity: 1 }).addTo(drawing);
}

/** @param {L.LatLng} place @param {L.DivIconOptions} icon */
const mark = (place, icon) => L.marker(place, { icon: L.divIcon(icon), interactive: false, keyboard: false, zIndexOffset: -10_000 });

/** @param {Region} region */
function labelsOf(region) {
  return region.polygons.map((polygon) => {
    const { place, room } = roomiest(onMap(polygon), projection.toMap(region.start), MAP_SIZE);
    const html = make("div", {}, make("b", {}, region.robot_id), region.polygons.length === 1 ? formatShare(region.share) : "");
    return { marker: mark(place, { className: "label", html, iconSize: [0, 0] }), room };
  });
}

/** @param {DOMRect} a @param {DOMRect} b */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A label that a pin or another label would cover cannot be read. */
function hideCoveredLabels() {
  const taken = [...document.querySelectorAll(".pin span")].map((pin) => pin.getBoundingClientRect());
  const boxes = [...document.querySelectorAll(".label:not(.side) div")].map((label) => ({ label, box: label.getBoundingClientRect() }));
  for (const { label, box } of boxes) {
    const isCovered = taken.some((other) => overlap(box, other));
    label.classList.toggle("covered", isCovered);
    if (!isCovered) taken.push(box);
  }
}

function showLabelsThatFit() {
  labels.clearLayers();
  for (const { marker, room } of candidates) if (room * pixelsPerUnit() >= LABEL_ROOM) marker.addTo(labels);

  // By then the pins are in their places.
  requestAnimationFrame(hideCoveredLabels);
}

watch(() => [projection, state.problem?.obstacles, state.problem?.zones, state.plan, state.refusal !== null], () => {
  const { problem, plan } = state;
  const regions = [...(plan?.regions.values() ?? [])];
  const current = plan !== null && state.refusal === null;
  element("#stage").classList.toggle("stale", !current);
  element("#stage").classList.toggle("routed", current && plan.answer.route_summary !== undefined);
  drawing.clearLayers();
  if (problem) drawGround(problem, current);
  drawRegions(regions, current);
  problem?.zones.forEach(drawZone);
  for (const { line } of problem?.tracks ?? []) L.polyline(line.map(projection.toMap), { renderer: lines, interactive: false, className: "track", color: INK, opacity: 0.35, weight: 2 }).addTo(drawing);
  for (const { geometry } of plan?.answer.hand_overs ?? []) draw(polygonsOf(geometry), { className: "hand-over", fillColor: "url(#handed)", color: INK, opacity: 0.5, weight: 1 });
  const outOfReach = plan?.answer.route_summary?.out_of_reach;
  if (outOfReach) draw(polygonsOf(outOfReach), { className: "out-of-reach", fillColor: "#b3261e", fillOpacity: 0.55 });
  regions.forEach(drawOutline);
  if (current) regions.forEach(drawRoute);
  regions.forEach(drawApproach);
  candidates = regions.flatMap(labelsOf);
  showLabelsThatFit();
});

watch(() => [projection, state.refusal, state.plan, state.notices], () => {
  marks.clearLayers();
  for (const { place } of [...state.notices, ...(state.plan?.answer.notices ?? [])]) {
    if (place) mark(projection.toMap(place), { className: "remark", html: "!", iconSize: [20, 20], iconAnchor: [-4, 24] }).addTo(marks);
  }
  const place = state.refusal?.place;
  if (place) mark(projection.toMap([place.x, place.y]), { className: "fault", iconSize: [48, 48] }).addTo(marks);
});

map.on("zoomend", showLabelsThatFit);
