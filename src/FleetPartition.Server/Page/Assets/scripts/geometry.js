import { metresPerDegree, unwrap } from "./globe.js";

/** The places tried for a label, across and down. */
const STEPS = 15;

/** @param {Point[]} points */
export const boundsOf = (points) => L.bounds(points.map(([x, y]) => L.point(x, y)));

/** @param {Polygon[]} polygons */
export const outlinesOf = (polygons) => polygons.flatMap((polygon) => polygon[0]);

/** The points that the view has to hold. @param {Pick<Problem, "areas" | "sheet">} problem */
export const extentOf = ({ areas, sheet }) => (areas.length > 0 ? outlinesOf(areas) : sheet);

/** A polygon about its first corner, in the unit of lengths. @param {Polygon} polygon @param {Header} header @returns {Polygon} */
function inLengths(polygon, { frame }) {
  const [x0, y0] = polygon[0][0];
  const [across, up] = metresPerDegree(y0);
  return polygon.map((ring) => ring.map(([x, y]) => (frame === "wgs84" ? [unwrap(x - x0, 0) * across, (y - y0) * up] : [x - x0, y - y0])));
}

/** @param {Point[]} ring */
const ringArea = (ring) => Math.abs(ring.slice(1).reduce((sum, [x, y], i) => sum + ring[i][0] * y - ring[i][1] * x, 0)) / 2;

/** Close enough to tell parcels apart. The plan has the exact figure. @param {Polygon[]} polygons @param {Header} header */
export function areaOf(polygons, header) {
  const signed = polygons.flatMap((polygon) => inLengths(polygon, header).map((ring, index) => (index === 0 ? 1 : -1) * ringArea(ring)));
  return signed.reduce((sum, area) => sum + area, 0);
}

/** @param {L.Point} point @param {L.Point[][]} rings */
function isInside(point, rings) {
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [a, b] = [ring[i - 1], ring[i]];
      if (a.y > point.y !== b.y > point.y && point.x < a.x + ((b.x - a.x) * (point.y - a.y)) / (b.y - a.y)) inside = !inside;
    }
  }
  return inside;
}

/** @param {L.Point} point @param {L.Point[][]} rings @returns {number} The distance to the nearest edge, negative outside. */
function depthIn(point, rings) {
  let nearest = Infinity;
  for (const ring of rings) for (let i = 1; i < ring.length; i++) nearest = Math.min(nearest, L.LineUtil.pointToSegmentDistance(point, ring[i - 1], ring[i]));
  return isInside(point, rings) ? nearest : -nearest;
}

/**
 * Where a label, twice as wide as high, has the most room in a polygon, clear of a pin.
 * @param {L.LatLng[][]} polygon
 * @param {L.LatLng} pin
 * @param {number} mapSize
 * @returns {{ place: L.LatLng, room: number }} The room is half the label's height.
 */
export function roomiest(polygon, pin, mapSize) {
  /** @param {L.LatLng} place */
  const narrow = ({ lat, lng }) => L.point(lng / 2, lat);
  const rings = polygon.map((ring) => L.LineUtil.simplify(ring.map(narrow), mapSize / 500));
  const bounds = L.bounds(rings[0]);
  const [corner, size] = [bounds.getTopLeft(), bounds.getSize()];
  let best = { point: corner, room: 0 };
  for (let i = 0; i < STEPS * STEPS; i++) {
    const point = corner.add(size.scaleBy(L.point((i % STEPS) + 0.5, Math.floor(i / STEPS) + 0.5)).divideBy(STEPS));
    const room = Math.min(depthIn(point, rings), 1.5 * point.distanceTo(narrow(pin)) - mapSize / 40);
    if (room > best.room) best = { point, room };
  }
  return { place: L.latLng(best.point.y, 2 * best.point.x), room: best.room };
}
