// The map itself: its view, its projection and its scale bar.
import { button, element } from "./dom.js";
import { boundsOf, extentOf } from "./geometry.js";
import { projectionFor } from "./projection.js";
import { state, watch } from "./state.js";
import { formatLength } from "./units.js";

/** In pixels. */
const [LONGEST_BAR, SMALLEST_WORLD, NARROW_MAP] = [130, 512, 500];

/** How many zoom levels one can go out beyond seeing everything. */
const ROOM_AROUND = 4;

/** @type {TileSource | null} */
export const tileSource = await fetch("page/tiles.json").then((response) => response.json()).catch(() => null);

export const map = L.map("map", {
  crs: L.CRS.Simple,
  center: [0, 0],
  zoom: 0,
  maxZoom: 14,
  zoomSnap: 0,
  zoomControl: false,
  attributionControl: false,
  doubleClickZoom: false,
  keyboardPanDelta: 30,
  renderer: L.svg({ padding: 0.6 }),
});
L.control.zoom({ position: "topright" }).addTo(map);

// Above the regions, from the bottom up.
for (const pane of ["trails", "lines", "parcels"]) map.createPane(pane);

/** Draws lines that stay opaque over a background map. */
export const lines = L.svg({ pane: "lines", padding: 0.6 });

/** @type {Projection} */
export let projection = { lengthAt: () => 1, toMap: ([x, y]) => L.latLng(y, x), fromMap: ({ lat, lng }) => [lng, lat] };

/** @param {Polygon} polygon */
export const onMap = (polygon) => polygon.map((ring) => ring.map(projection.toMap));

export const pixelsPerUnit = () => 2 ** map.getZoom();

const lengthPerPixel = () => projection.lengthAt(map.getCenter()) / pixelsPerUnit();

/** @param {Problem} problem */
const allGround = (problem) => extentOf({ ...problem, areas: problem.parcels.flatMap((parcel) => parcel.polygons) });

/** The ground and the starts that are near it, or all that there is to pick from. */
function everything() {
  const { problem, tool } = state;
  if (!problem) return [];
  const ground = tool === "parcel" ? allGround(problem) : extentOf(problem);
  const near = boundsOf(ground).pad(1);
  return [...ground, ...problem.robots.flatMap(({ start }) => (start && near.contains(start) ? [start] : []))];
}

/** Brings a place into view, and keeps the workspace there too. @param {Point} point */
export const reveal = (point) => fit([...everything(), point]);

/** @param {Point[]} [points] */
export function fit(points = everything()) {
  if (points.length === 0) return;
  const [side, top, bottom] = map.getSize().x < NARROW_MAP ? [22, 70, 40] : [36, 76, 52];
  map.fitBounds(L.latLngBounds(points.map(projection.toMap)), { paddingTopLeft: [side, top], paddingBottomRight: [side, bottom], animate: false });
}

/** Makes a change that may alter the map's height, and fits the view again if it showed all the ground. @param {() => void} change */
export function keepInView(change) {
  const before = map.getSize();
  change();
  if (map.getContainer().clientHeight === before.y) return;
  const view = map.getBounds();
  const showedAll = everything().every((point) => view.contains(projection.toMap(point)));
  map.invalidateSize({ pan: false });
  if (showedAll) fit();
}

function showScale() {
  const metresPerUnit = state.problem?.metresPerUnit ?? 1;
  const longest = LONGEST_BAR * lengthPerPixel() * metresPerUnit;
  const decade = 10 ** Math.floor(Math.log10(longest));
  const length = decade * ([5, 2].find((step) => step * decade <= longest) ?? 1);
  element("#scale").style.width = `${(LONGEST_BAR * length) / longest}px`;
  element("#scale").textContent = state.problem ? formatLength(length / metresPerUnit) : "";
}

/** @param {Problem} problem @param {boolean} keepView */
function project(problem, keepView) {
  const [centre, scale] = [projection.fromMap(map.getCenter()), lengthPerPixel()];
  projection = projectionFor(problem, tileSource !== null);
  const all = L.latLngBounds(allGround(problem).map(projection.toMap));
  const widest = Math.max(all.getEast() - all.getWest(), all.getNorth() - all.getSouth()) || 1;
  map.options.minZoom = Math.log2(SMALLEST_WORLD / (projection.world?.side ?? widest * 2 ** ROOM_AROUND));
  if (!keepView) return fit();
  const place = projection.toMap(centre);
  map.setView(place, Math.log2(projection.lengthAt(place) / scale), { animate: false });
}

let { source: shownSource, tool: shownTool } = state;
watch(() => [state.source, state.problem?.areas], () => {
  if (state.problem) project(state.problem, state.source === shownSource);
  shownSource = state.source;
});
watch(() => [state.tool], () => {
  if (state.tool === "parcel" || shownTool === "parcel") fit();
  shownTool = state.tool;
});
watch(() => [projection, state.problem?.metresPerUnit], showScale);
map.on("moveend", showScale);
map.on("resize", ({ oldSize, newSize }) => {
  // A tablet's keyboard or address bar changes only the height, and must not throw the view.
  if (oldSize.x !== newSize.x) fit();
});
button("#fit").onclick = () => fit();
