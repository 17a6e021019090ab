// A map's parcels, and the ground that the picked ones make.
import { boundsOf, extentOf } from "./geometry.js";
import { groundScaleAt } from "./globe.js";

/** The polygons that the file lists as no parcel are one each. @param {Polygon[]} polygons @param {CaseFile["parcels"]} [listed] @returns {Parcel[]} */
export function parcelsOf(polygons, listed = []) {
  const byFirst = new Map(listed.map((parcel) => [parcel.first_polygon, parcel]));
  const parcels = [];
  for (let first = 0; first < polygons.length; ) {
    const { name, layer, polygon_count: count = 1 } = byFirst.get(first) ?? {};
    parcels.push({ name, layer, polygons: polygons.slice(first, first + count) });
    first += count;
  }
  return parcels;
}

/** With no parcel picked, all are ground. @param {Problem} problem @param {Parcel[]} parcels @param {Parcel[]} picked @returns {Problem} */
export function withGround(problem, parcels, picked) {
  const wanted = new Set(picked);
  const areas = parcels.filter((parcel) => wanted.size === 0 || wanted.has(parcel)).flatMap((parcel) => parcel.polygons);
  const changed = { ...problem, parcels, picked, areas };
  if (!problem.globe || problem.metresPerUnit === 1) return changed;

  // The scale of Web Mercator changes from parcel to parcel.
  const { x, y } = boundsOf(extentOf(changed)).getCenter();
  return { ...changed, metresPerUnit: groundScaleAt(problem.globe, [x, y]) };
}
