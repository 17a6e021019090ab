// When a robot is where. The answer has each sortie's time; within one, time is shared out by length, effort and turns.
import { isInside } from "./geometry.js";

/** With zones, a working step is cut into this many pieces, each at the effort in its middle. */
const PIECES = 16;

/** @param {L.LatLng} from @param {L.LatLng} to @param {number} part */
const between = (from, to, part) => L.latLng(from.lat + part * (to.lat - from.lat), from.lng + part * (to.lng - from.lng));

/** @param {L.LatLng} place */
const asPoint = ({ lat, lng }) => L.point(lng, lat);

/** Where zones overlap, the later one holds. @param {Zone[]} zones @param {Projection} projection @returns {(place: L.LatLng) => number} */
function effortsOf(zones, { toMap }) {
  const shapes = zones.flatMap(({ effort, polygons }) =>
    polygons.map((polygon) => {
      const rings = polygon.map((ring) => ring.map((point) => asPoint(toMap(point))));
      return { effort, rings, bounds: L.bounds(rings[0]) };
    }),
  );
  shapes.reverse();
  return (place) => shapes.find(({ bounds, rings }) => bounds.contains(asPoint(place)) && isInside(asPoint(place), rings))?.effort ?? 1;
}

/** @param {Region} region @param {Zone[]} zones @param {Projection} projection @returns {Step[]} In order, each from the end of the last. */
export function timetableOf({ route, turnTime }, zones, projection) {
  if (!route) return [];
  const effortAt = effortsOf(zones, projection);
  const away = route.sorties.reduce((sum, sortie) => sum + sortie.time, 0);
  const serviceTime = Math.max(0, route.time - away) / Math.max(1, route.sorties.length - 1);

  /** @type {Step[]} */
  const steps = [];
  /** @param {Step["kind"]} kind @param {L.LatLng} from @param {L.LatLng} to @param {number} seconds */
  const add = (kind, from, to, seconds) => {
    const begin = steps.at(-1)?.end ?? 0;
    if (seconds > 0) steps.push({ kind, from, to, begin, end: begin + seconds });
  };

  /** @type {number | undefined} */
  let heading;
  for (const sortie of route.sorties) {
    const moves = [];
    for (const { working, path } of route.legs.slice(sortie.first_leg, sortie.first_leg + sortie.leg_count)) {
      const places = path.map(projection.toMap);
      const pieces = working && zones.length > 0 ? PIECES : 1;
      for (let i = 1; i < places.length; i++) {
        const step = asPoint(places[i]).subtract(asPoint(places[i - 1]));
        const direction = Math.atan2(step.y, step.x);
        const turn = Math.acos(Math.cos(direction - (heading ?? direction))) / Math.PI;
        heading = direction;
        for (let piece = 0; piece < pieces; piece++) {
          const [from, middle, to] = [0, 0.5, 1].map((part) => between(places[i - 1], places[i], (piece + part) / pieces));
          const weight = (Math.hypot(step.x, step.y) / pieces) * (working ? effortAt(middle) : 1);
          moves.push({ working, from, to, weight, turning: piece === 0 ? turn * turnTime : 0 });
        }
      }
    }

    const turning = moves.reduce((sum, move) => sum + move.turning, 0);
    const pace = Math.max(0, sortie.time - turning) / moves.reduce((sum, move) => sum + move.weight, 0);
    if (steps.length > 0) add("service", moves[0].from, moves[0].from, serviceTime);
    for (const move of moves) {
      const kind = move.working ? "working" : "transit";
      add(kind, move.from, move.from, move.turning);
      add(kind, move.from, move.to, move.weight * pace);
    }
  }
  return steps;
}

/** The steps joined into runs of one kind, as far as they have come by a time. @param {Step[]} steps @param {number} [time] @returns {Run[]} */
export function runsOf(steps, time = Infinity) {
  /** @type {Run[]} */
  const runs = [];
  for (const { kind, from, to, begin, end } of steps) {
    if (begin >= time) break;
    if (runs.at(-1)?.kind !== kind) runs.push({ kind, begin, end, path: [from] });
    const run = runs[runs.length - 1];
    run.end = Math.min(end, time);
    run.path.push(end <= time ? to : between(from, to, (time - begin) / (end - begin)));
  }
  return runs;
}
