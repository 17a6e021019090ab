// Moves marks on the screen apart, so that each in a row of docks can be read and pressed.

const LONGEST_ROW = 8;

/** @param {L.Point} a @param {L.Point} b */
const dot = (a, b) => a.x * b.x + a.y * b.y;

/** The indices of places that touch each other, directly or through others. @param {L.Point[]} places @param {number} gap */
function clustersOf(places, gap) {
  const left = new Set(places.keys());
  const clusters = [];
  for (const first of left) {
    const cluster = [first];
    left.delete(first);
    for (const member of cluster) {
      for (const other of left) {
        if (places[member].distanceTo(places[other]) >= gap) continue;
        left.delete(other);
        cluster.push(other);
      }
    }
    clusters.push(cluster);
  }
  return clusters;
}

/**
 * Places that lie on a line, or on one spot, go in their order into rows beside it. Others stay.
 * @param {L.Point[]} places
 * @param {number} gap
 * @param {L.Point} towards The side for the rows.
 */
function inRows(places, gap, towards) {
  /** @param {L.Point} from */
  const farthest = (from) => places.reduce((best, place) => (place.distanceTo(from) > best.distanceTo(from) ? place : best));
  const last = farthest(places[0]);
  const first = farthest(last);
  const length = first.distanceTo(last);
  const along = length < 1 ? L.point(1, 0) : last.subtract(first).divideBy(length);
  const middle = first.add(last).divideBy(2);
  const normal = L.point(-along.y, along.x);
  if (places.some((place) => Math.abs(dot(place.subtract(middle), normal)) > gap / 2)) return places;

  const across = dot(towards.subtract(middle), normal) < 0 ? normal.multiplyBy(-1) : normal;
  const rows = Math.ceil(places.length / Math.max(LONGEST_ROW, length / gap));
  const columns = Math.ceil(places.length / rows);
  const order = [...places.keys()].sort((a, b) => dot(places[a].subtract(places[b]), along));
  return places.map((_, index) => {
    const rank = order.indexOf(index);
    const sideways = along.multiplyBy((Math.floor(rank / rows) - (columns - 1) / 2) * gap);
    return middle.add(sideways).add(across.multiplyBy((1.2 + (rank % rows)) * gap));
  });
}

/** @param {L.Point} wanted @param {(place: L.Point) => boolean} isFree @param {number} gap */
function nearestFree(wanted, isFree, gap) {
  for (let ring = 0; ; ring++) {
    for (let step = 0; step <= 6 * ring; step++) {
      const angle = (2 * Math.PI * step) / (6 * ring + 1);
      const place = wanted.add(L.point(Math.cos(angle), Math.sin(angle)).multiplyBy((ring * gap) / 2));
      if (isFree(place)) return place;
    }
  }
}

/**
 * @param {L.Point[]} places In pixels.
 * @param {number} gap The least distance between two marks.
 * @param {L.Bounds} view A mark that is in view stays in it, as far as there is room.
 * @returns {L.Point[]} Where each is shown. One that touches no other stays.
 */
export function spread(places, gap, view) {
  const shown = [...places];
  /** @type {L.Point[]} */
  const taken = [];
  /** @param {L.Point} place */
  const isFree = (place) => taken.every((other) => other.distanceTo(place) > 0.99 * gap);
  for (const cluster of clustersOf(places, gap).sort((a, b) => a.length - b.length)) {
    const own = cluster.map((index) => places[index]);
    const wanted = cluster.length === 1 ? own : inRows(own, gap, view.getCenter());
    const shift = cluster.length > 1 && view.intersects(L.bounds(own)) ? shiftInto(view, L.bounds(wanted), gap / 2) : L.point(0, 0);
    cluster.forEach((index, member) => {
      shown[index] = nearestFree(wanted[member].add(shift), isFree, gap);
      taken.push(shown[index]);
    });
  }
  return shown;
}

/** @param {L.Bounds} view @param {L.Bounds} marks @param {number} margin */
function shiftInto(view, marks, margin) {
  const before = view.getTopLeft().subtract(marks.getTopLeft());
  const after = view.getBottomRight().subtract(marks.getBottomRight());
  return L.point(Math.max(0, before.x + margin) + Math.min(0, after.x - margin), Math.max(0, before.y + margin) + Math.min(0, after.y - margin));
}
