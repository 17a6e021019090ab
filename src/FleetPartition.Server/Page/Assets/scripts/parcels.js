// Picking among a map's parcels, on the map and in a list.
import { button, element, find, make, smallButton } from "./dom.js";
import { pickParcels } from "./edits.js";
import { areaOf, outlinesOf } from "./geometry.js";
import { fit, map, onMap, pixelsPerUnit, projection } from "./map.js";
import { spread } from "./spread.js";
import { state, update, watch } from "./state.js";
import { formatArea } from "./units.js";

/** More than this are found by searching, or by zooming in. */
const [MOST_LISTED, MOST_TAGS] = [100, 60];

/** In pixels. A parcel smaller than a tag is pressed by its tag. */
const [TAG_SIZE, SKETCH_SIZE] = [30, 30];

const SVG = "http://www.w3.org/2000/svg";
const search = find("#parcel-search", HTMLInputElement);
const [outlines, tags] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
const renderer = L.svg({ pane: "parcels", padding: 0.6 });

/** @typedef {{ parcel: Parcel, number: number, title: string, bounds: L.LatLngBounds }} Entry */

/** Empty if there is nothing to pick from. @type {Entry[]} */
let entries = [];

const isPicking = () => state.tool === "parcel";
const picked = () => state.problem?.picked ?? [];

/** @param {Parcel} parcel */
const toggle = (parcel) => pickParcels(picked().includes(parcel) ? picked().filter((each) => each !== parcel) : [...picked(), parcel]);

/** @param {Parcel} parcel @param {number} index @returns {Entry} */
function entryOf(parcel, index) {
  const bounds = L.latLngBounds(outlinesOf(parcel.polygons).map(projection.toMap));
  return { parcel, number: index + 1, title: parcel.name ?? `Parcel ${index + 1}`, bounds };
}

/** @param {Entry} entry */
function drawOutline({ parcel, title }) {
  const className = picked().includes(parcel) ? "parcel picked" : "parcel";
  const outline = L.polygon(parcel.polygons.map(onMap), { renderer, className, smoothFactor: 0.3, bubblingMouseEvents: false });
  outline.on("click", () => toggle(parcel)).bindTooltip(() => make("span", {}, title), { sticky: true }).addTo(outlines);
}

/** @param {Parcel} parcel */
const zoomTo = (parcel) => fit(outlinesOf(parcel.polygons));

/** The parcel's shape alone, at a size that can be seen. @param {Entry} entry */
function sketchOf({ parcel, bounds }) {
  const middle = bounds.getCenter();
  const scale = (SKETCH_SIZE - 4) / (Math.max(bounds.getEast() - bounds.getWest(), bounds.getNorth() - bounds.getSouth()) || 1);
  const rings = parcel.polygons.flatMap(onMap).map((ring) => ring.map(({ lat, lng }) => [(lng - middle.lng) * scale, (middle.lat - lat) * scale]));
  const sketch = document.createElementNS(SVG, "svg");
  sketch.setAttribute("viewBox", [-SKETCH_SIZE / 2, -SKETCH_SIZE / 2, SKETCH_SIZE, SKETCH_SIZE].join(" "));
  sketch.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", rings.map((ring) => `M${ring.join(" ")}Z`).join(""));
  return sketch;
}

/** @param {Entry} entry */
const isSpeck = ({ bounds }) => Math.sqrt((bounds.getEast() - bounds.getWest()) * (bounds.getNorth() - bounds.getSouth())) * pixelsPerUnit() < TAG_SIZE;

/** While picking, each speck has a tag. Otherwise the ground has them if it is nothing but specks. */
function tagged() {
  if (isPicking()) return entries.filter(isSpeck);
  const ground = entries.filter(({ parcel }) => picked().length === 0 || picked().includes(parcel));
  return ground.every(isSpeck) ? ground : [];
}

function showTags() {
  tags.clearLayers();
  const view = map.getBounds();
  const specks = tagged().filter(({ bounds }) => view.intersects(bounds));
  if (specks.length > MOST_TAGS) return;
  const places = specks.map(({ bounds }) => map.latLngToContainerPoint(bounds.getCenter()));
  spread(places, TAG_SIZE + 8, L.bounds([0, 0], map.getSize())).forEach((shown, index) => {
    const { parcel, number, title, bounds } = specks[index];
    const place = map.containerPointToLatLng(shown);
    const html = make("div", { title }, sketchOf(specks[index]), make("b", {}, String(number)));
    const icon = L.divIcon({ className: picked().includes(parcel) ? "tag picked" : "tag", html, iconSize: [TAG_SIZE, TAG_SIZE] });
    const tag = L.marker(place, { icon, keyboard: false, zIndexOffset: isPicking() ? 20_000 : -5000 });
    tag.on("click", () => (isPicking() ? toggle(parcel) : zoomTo(parcel))).addTo(tags);
    L.polyline([bounds.getCenter(), place], { renderer, className: "leader", interactive: false }).addTo(tags);
  });
}

/** @param {Entry} entry @param {Header} header */
function listRow(entry, header) {
  const { parcel, number, title } = entry;
  const area = areaOf(parcel.polygons, header);
  const box = make("input", { type: "checkbox", id: `parcel-${number}`, ariaLabel: title, checked: picked().includes(parcel), onchange: () => toggle(parcel) });
  const name = make("span", {}, make("b", {}, title), make("small", {}, [`No. ${number}`, formatArea(area, 10 * area), parcel.layer].filter(Boolean).join(" · ")));
  const show = Object.assign(smallButton("Show", () => zoomTo(parcel)), { ariaLabel: `Show ${title}` });
  return make("li", {}, make("label", {}, box, sketchOf(entry), name), show);
}

function matches() {
  const wanted = search.value.trim().toLowerCase();
  return entries.filter(({ title, parcel }) => `${title}\n${parcel.layer ?? ""}`.toLowerCase().includes(wanted));
}

function showList() {
  const { problem } = state;
  const found = isPicking() ? matches() : [];
  const focused = document.activeElement?.id;
  const rows = problem ? found.slice(0, MOST_LISTED).map((entry) => listRow(entry, problem.header)) : [];
  const more = found.length > MOST_LISTED ? [make("li", { className: "aside" }, `${(found.length - MOST_LISTED).toLocaleString("en")} more. Search, or click them on the map.`)] : [];
  element("#parcels").replaceChildren(...rows, ...more);
  if (focused?.startsWith("parcel-")) document.getElementById(focused)?.focus({ preventScroll: true });
  button("#pick-found").disabled = found.length === 0 || found.length === entries.length;
}

watch(() => [state.source], () => (search.value = ""));
watch(() => [projection, isPicking()], () => {
  const parcels = state.problem?.parcels ?? [];
  const count = parcels.length.toLocaleString("en");
  outlines.clearLayers();
  entries = parcels.length > 1 ? parcels.map(entryOf) : [];
  if (isPicking()) entries.forEach(drawOutline);
  element("#parcels-section").hidden = parcels.length < 2;
  element("#picker").hidden = !isPicking();
  element("#parcels-note").textContent = picked().length > 0 ? `${picked().length} of ${count} picked.` : `None is picked, so all ${count} are ground.`;
  button("#pick").textContent = isPicking() ? "Done" : "Pick parcels";
  button("#pick").classList.toggle("primary", isPicking());
  button("#unpick").hidden = picked().length === 0;
  showList();
  showTags();
});

map.on("moveend", showTags);
search.oninput = showList;
button("#pick").onclick = () => update({ tool: isPicking() ? "robot" : "parcel" });
button("#unpick").onclick = () => pickParcels([]);
button("#pick-found").onclick = () => pickParcels([...new Set([...picked(), ...matches().map((entry) => entry.parcel)])]);
