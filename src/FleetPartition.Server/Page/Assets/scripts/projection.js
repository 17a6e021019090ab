// The way from a problem's coordinates to the plane that Leaflet draws.
import { boundsOf, extentOf } from "./geometry.js";
import { metresPerDegree, radians, unwrap } from "./globe.js";

/** The longer side of any workspace on the map, so that one range of zooms suits a room and a lake. */
export const MAP_SIZE = 1000;

/** Tiles end here, north and south. */
const LAST_LATITUDE = 85;

/** The same flat view as the service's own frame: edges stay straight, and longitude 180 is no seam. @param {Problem} problem @returns {Projection} */
function flat(problem) {
  const outlines = extentOf(problem);
  const inDegrees = problem.header.frame === "wgs84";
  /** @param {number} x @param {number} near */
  const beside = (x, near) => (inDegrees ? unwrap(x, near) : x);
  const bounds = boundsOf(outlines.map(([x, y]) => [beside(x, outlines[0][0]), y]));
  const [middle, size] = [bounds.getCenter(), bounds.getSize()];
  const [across, up] = inDegrees ? metresPerDegree(middle.y) : [1, 1];
  const length = Math.max(size.x * across, size.y * up) / MAP_SIZE || 1;
  return {
    lengthAt: () => length,
    toMap: ([x, y]) => L.latLng(((y - middle.y) * up) / length, ((beside(x, middle.x) - middle.x) * across) / length),
    fromMap: ({ lat, lng }) => [beside(middle.x + (lng * length) / across, 0), middle.y + (lat * length) / up],
  };
}

/** Web Mercator, in which tiles are squares. @param {Problem} problem @param {Globe} globe @returns {Projection} */
function mercator(problem, globe) {
  const outlines = extentOf(problem);
  const [meridian] = globe.toDegrees(outlines[0]);
  /** @param {Point} point @returns {Point} From 0 to 1, eastwards and southwards. */
  const toWorld = (point) => {
    const [longitude, latitude] = globe.toDegrees(point);
    return [0.5 + unwrap(longitude, meridian) / 360, 0.5 - Math.asinh(Math.tan(radians(latitude))) / (2 * Math.PI)];
  };
  const bounds = boundsOf(outlines.map(toWorld));
  const middle = bounds.getCenter();
  const side = MAP_SIZE / (Math.max(bounds.getSize().x, bounds.getSize().y) || 1);
  const corner = L.latLng(middle.y * side, -middle.x * side);
  /** @param {number} lat */
  const latitudeOf = (lat) => Math.atan(Math.sinh(2 * Math.PI * (0.5 - (corner.lat - lat) / side))) / radians(1);
  return {
    world: { corner, side },
    lengthAt: ({ lat }) => (360 * metresPerDegree(latitudeOf(lat))[0]) / side / (problem.metresPerUnit ?? 1),
    toMap(point) {
      const [east, south] = toWorld(point);
      return L.latLng((middle.y - south) * side, (east - middle.x) * side);
    },
    fromMap: ({ lat, lng }) => globe.fromDegrees([360 * ((lng - corner.lng) / side - 0.5), latitudeOf(lat)]),
  };
}

/** @param {Problem} problem @param {boolean} hasTiles */
export function projectionFor(problem, hasTiles) {
  const { globe } = problem;
  const onTiles = hasTiles && globe && extentOf(problem).every((point) => Math.abs(globe.toDegrees(point)[1]) < LAST_LATITUDE);
  return onTiles ? mercator(problem, globe) : flat(problem);
}
