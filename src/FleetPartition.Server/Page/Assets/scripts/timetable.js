// Plays the times that an answer states for its legs. Within a leg, a robot moves at an even pace.

/** @param {L.LatLng} from @param {L.LatLng} to @param {number} part */
const between = (from, to, part) => L.latLng(from.lat + part * (to.lat - from.lat), from.lng + part * (to.lng - from.lng));

/** @param {L.LatLng} from @param {L.LatLng} to */
const lengthOf = (from, to) => Math.hypot(to.lat - from.lat, to.lng - from.lng);

/** @param {Region} region @param {Projection} projection @returns {Step[]} In order, each from the end of the last. */
export function timetableOf({ route }, { toMap }) {
  /** @type {Step[]} */
  const steps = [];
  const beginsSortie = new Set(route?.sorties.map((sortie) => sortie.first_leg));
  for (const [index, { working, path, start_time: begin, time }] of (route?.legs ?? []).entries()) {
    const places = path.map(toMap);
    const lastEnd = steps.at(-1)?.end ?? begin;
    if (beginsSortie.has(index) && begin > lastEnd) steps.push({ kind: "service", from: places[0], to: places[0], begin: lastEnd, end: begin });

    const lengths = places.slice(1).map((to, i) => lengthOf(places[i], to));
    const pace = time / lengths.reduce((sum, length) => sum + length);
    let reached = begin;
    for (const [i, length] of lengths.entries()) {
      const end = i === lengths.length - 1 ? begin + time : reached + length * pace;
      steps.push({ kind: working ? "working" : "transit", from: places[i], to: places[i + 1], begin: reached, end });
      reached = end;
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
