// The background map, if the operator has set one.
import { element } from "./dom.js";
import { map, pixelsPerUnit, projection, tileSource } from "./map.js";
import { watch } from "./state.js";

const [TILE_PIXELS, DEEPEST_LEVEL] = [256, 22];

/** A server's tiles end at some level. Coarser ones stand in, down to this many levels. */
const MOST_LEVELS_UP = 6;

/** By "level/column/row". @type {Map<string, { image: L.ImageOverlay, outcome: "loading" | "loaded" | "failed" }>} */
const tiles = new Map();

/** @param {World} world @param {number} level @param {number} column @param {number} row */
function request({ corner, side }, level, column, row) {
  const count = 2 ** level;
  const size = side / count;
  const places = { z: level, x: ((column % count) + count) % count, y: row, "-y": count - 1 - row };
  const url = Object.entries(places).reduce((text, [name, value]) => text.replaceAll(`{${name}}`, String(value)), tileSource?.url ?? "");
  const bounds = L.latLngBounds([corner.lat - (row + 1) * size, corner.lng + column * size], [corner.lat - row * size, corner.lng + (column + 1) * size]);
  const image = L.imageOverlay(url, bounds, { pane: "tilePane", className: "tile", zIndex: level }).addTo(map);
  const key = `${level}/${column}/${row}`;
  tiles.set(key, { image, outcome: "loading" });
  image.on("load error", ({ type }) => {
    if (tiles.get(key)?.image !== image) return;
    tiles.set(key, { image, outcome: type === "load" ? "loaded" : "failed" });
    if (type === "error") image.remove();
    showTiles();
  });
}

/** Asks for the tiles in view, and for a coarser one in place of each that failed. @param {World} world @returns {Set<string>} Their keys. */
function requestInView(world) {
  const finest = Math.max(0, Math.min(DEEPEST_LEVEL, Math.round(Math.log2((world.side * pixelsPerUnit()) / TILE_PIXELS))));
  const size = world.side / 2 ** finest;
  const view = map.getBounds();
  const [left, right] = [view.getWest(), view.getEast()].map((lng) => Math.floor((lng - world.corner.lng) / size));
  const [top, bottom] = [view.getNorth(), view.getSouth()].map((lat) => Math.floor((world.corner.lat - lat) / size));
  const wanted = new Set();
  for (let row = Math.max(top, 0); row <= Math.min(bottom, 2 ** finest - 1); row++) {
    for (let column = left; column <= right; column++) {
      for (let up = 0; up <= Math.min(MOST_LEVELS_UP, finest); up++) {
        const key = `${finest - up}/${column >> up}/${row >> up}`;
        wanted.add(key);
        if (!tiles.has(key)) request(world, finest - up, column >> up, row >> up);
        if (tiles.get(key)?.outcome !== "failed") break;
      }
    }
  }
  return wanted;
}

/** @param {Set<string>} kept */
function removeAllBut(kept) {
  for (const [key, { image }] of tiles) {
    if (kept.has(key)) continue;
    tiles.delete(key);
    image.remove();
  }
}

/** @type {World | undefined} */
let shownWorld;

function showTiles() {
  const { world } = projection;
  if (world !== shownWorld) removeAllBut(new Set());
  shownWorld = world;
  const wanted = world ? requestInView(world) : new Set();
  const outcomes = [...wanted].map((key) => tiles.get(key)?.outcome);

  // The old tiles stay until the new ones cover them.
  if (!outcomes.includes("loading")) removeAllBut(wanted);
  const failed = outcomes.length > 0 && outcomes.every((outcome) => outcome === "failed");
  element("#credit").textContent = failed ? "The background map cannot be loaded here." : world ? (tileSource?.attribution ?? "") : "";
  element("#stage").classList.toggle("tiled", world !== undefined && !failed);
}

map.on("moveend", showTiles);
watch(() => [projection], showTiles);
