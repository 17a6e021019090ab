import { colourRegions } from "./colours.js";
import { mapFigures } from "./figures.js";
import { globeOf } from "./globe.js";
import { parcelsOf, withGround } from "./ground.js";
import { isOnGround, measured } from "./units.js";

/** @param {Ground} ground @returns {Polygon[]} */
export const polygonsOf = (ground) => (ground.type === "Polygon" ? [ground.coordinates] : ground.coordinates);

/** Reads a case as the service writes it. @param {CaseFile} file @returns {Problem} */
export function readCase(file) {
  const { frame, crs, grid, features } = file;
  const metresPerUnit = frame === "wgs84" ? 1 : (file.metres_per_unit ?? null);
  /** @type {Problem} */
  const problem = { header: { frame, crs, grid }, globe: globeOf(file), metresPerUnit, sheet: [], parcels: [], picked: [], areas: [], obstacles: [], zones: [], tracks: [], robots: [], previous: [] };
  for (const { properties, geometry } of features) {
    if (geometry === null || geometry.type === "Point") {
      const { id = "", capacity = 1, ...others } = properties;
      const attributes = mapFigures(others, (value, unit) => value * (isOnGround(unit) ? (metresPerUnit ?? 1) : 1));
      problem.robots.push({ key: problem.robots.length, id, capacity, attributes, start: geometry?.coordinates ?? null });
      continue;
    }
    if (geometry.type === "LineString") {
      problem.tracks.push({ width: properties.width ?? 0, line: geometry.coordinates });
      continue;
    }
    const polygons = polygonsOf(geometry);
    if (properties.role === "zone") problem.zones.push({ key: problem.zones.length, effort: properties.effort ?? 1, polygons });
    else if (properties.role === "previous") problem.previous.push({ robotId: properties.robot_id ?? "", polygons });
    else if (properties.role === "obstacle") problem.obstacles = problem.obstacles.concat(polygons);
    else problem.areas = problem.areas.concat(polygons);
  }
  return withGround(problem, parcelsOf(problem.areas, file.parcels), []);
}

/** @param {Problem} problem */
export function writeCase(problem) {
  /** @type {(properties: CaseFeature["properties"], coordinates: Polygon[]) => CaseFeature} */
  const ground = (properties, coordinates) => ({ type: "Feature", properties, geometry: { type: "MultiPolygon", coordinates } });
  /** @type {(robot: Robot) => CaseFeature} */
  const machine = ({ id, capacity, attributes, start }) => ({
    type: "Feature",
    properties: { id, capacity, ...mapFigures(attributes, (value, unit) => measured(value, unit, problem)) },
    geometry: start && { type: "Point", coordinates: start },
  });
  /** @type {(track: Problem["tracks"][number]) => CaseFeature} */
  const driven = ({ width, line }) => ({ type: "Feature", properties: { role: "track", width }, geometry: { type: "LineString", coordinates: line } });
  const features = [
    ground({ role: "workspace" }, problem.areas),
    ...problem.obstacles.map((polygon) => ground({ role: "obstacle" }, [polygon])),
    ...problem.zones.map(({ effort, polygons }) => ground({ role: "zone", effort }, polygons)),
    ...problem.tracks.map(driven),
    ...problem.previous.map(({ robotId, polygons }) => ground({ role: "previous", robot_id: robotId }, polygons)),
    ...problem.robots.map(machine),
  ];
  return new Blob([JSON.stringify({ type: "FeatureCollection", ...problem.header, features })], { type: "application/geo+json" });
}

/**
 * @param {Answer} answer
 * @param {Robot[]} robots Those that it answers, in order. There are none if the service made the fleet.
 * @param {URLSearchParams} [settings] Those that it was asked with, if they are known.
 * @returns {Plan}
 */
export function readAnswer(answer, robots, settings) {
  const keys = answer.features.map((_, index) => robots[index]?.key ?? index);
  const colours = colourRegions(answer.features.map((feature) => feature.properties), keys);
  const regions = answer.features.map(({ properties, geometry }, index) => {
    const { swath = settings?.get("swath") } = robots[index]?.attributes ?? {};
    return { ...properties, polygons: polygonsOf(geometry), colour: colours[index], swath: parseFloat(`${swath}`) || 0 };
  });
  return { answer, regions: new Map(regions.map((region, index) => [keys[index], region])) };
}
