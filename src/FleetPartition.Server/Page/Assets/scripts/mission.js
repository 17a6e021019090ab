// The routes in time: a bar for each robot, and the player.
import { button, element, find, make, paint } from "./dom.js";
import { keepInView, map, pixelsPerUnit, projection } from "./map.js";
import { awaitsSwath } from "./settings.js";
import { state, watch } from "./state.js";
import { runsOf, timetableOf } from "./timetable.js";
import { formatArea, formatClock, formatLength, formatShare, formatTime } from "./units.js";

/** Any mission plays in this long. */
const PLAY_MS = 40_000;

/** In pixels. */
const [THINNEST_TRAIL, MOVER_SIZE] = [2, 22];

const slider = find("#time", HTMLInputElement);
const movers = L.layerGroup().addTo(map);
const renderer = L.svg({ pane: "trails", padding: 0.6 });

/** @type {{ region: Region, steps: Step[], trail: L.Polyline, marker: L.Marker }[]} */
let robots = [];
let finishTime = 1;
let frame = 0;

/** @param {number} time */
const percent = (time) => `${(100 * time) / finishTime}%`;

function showMoment() {
  const time = slider.valueAsNumber * finishTime;
  const pixelsPerMetre = pixelsPerUnit() / projection.lengthAt(map.getCenter()) / (state.problem?.metresPerUnit ?? 1);
  for (const { region, steps, trail, marker } of robots) {
    const runs = runsOf(steps, time);
    trail.setLatLngs(runs.filter((run) => run.kind === "working").map((run) => run.path));
    trail.setStyle({ weight: Math.max(THINNEST_TRAIL, region.swath * pixelsPerMetre) });
    marker.setLatLng(runs.at(-1)?.path.at(-1) ?? projection.toMap(region.start));
  }
  element("#clock").textContent = slider.ariaValueText = formatClock(time);
  element("#times").style.setProperty("--now", percent(time));
  document.body.classList.toggle("under-way", time > 0);
}

/** @param {boolean} playing */
function setPlaying(playing) {
  cancelAnimationFrame(frame);
  frame = 0;
  button("#play").textContent = playing ? "Pause" : "Play";
  if (!playing) return;
  const began = performance.now() - (slider.valueAsNumber % 1) * PLAY_MS;
  const advance = () => {
    slider.valueAsNumber = Math.min(1, (performance.now() - began) / PLAY_MS);
    showMoment();
    if (slider.valueAsNumber < 1) frame = requestAnimationFrame(advance);
    else setPlaying(false);
  };
  advance();
}

/** @param {Region} region @param {number} index */
function addRobot(region, index) {
  const html = make("span", {}, String(index + 1));
  paint(html, region.colour);
  const icon = L.divIcon({ className: "mover", html, iconSize: [MOVER_SIZE, MOVER_SIZE] });
  return {
    region,
    steps: timetableOf(region, projection),
    trail: L.polyline([], { renderer, className: "trail", interactive: false, color: region.colour.dark, smoothFactor: 0.3 }).addTo(movers),
    marker: L.marker([0, 0], { icon, interactive: false, keyboard: false, zIndexOffset: 10_000 }).addTo(movers),
  };
}

/** @param {{ region: Region, steps: Step[] }} robot */
function timeRow({ region: { robot_id: id, colour, route }, steps }) {
  const bar = make("div", { className: "bar" });
  for (const { kind, begin, end } of runsOf(steps)) {
    const run = bar.appendChild(make("i", { className: kind }));
    Object.assign(run.style, { left: percent(begin), width: percent(end - begin) });
  }
  const { time = 0, length = 0, sorties = [], covered_share: covered = 0 } = route ?? {};
  const title = `${id}: ${formatLength(length)} in ${sorties.length} ${sorties.length === 1 ? "sortie" : "sorties"}, ${formatShare(covered)} covered`;
  const row = make("li", { title }, make("b", {}, id), bar, make("span", { className: "number" }, formatTime(time)));
  paint(row, colour);
  return row;
}

const summary = () => (state.refusal ? undefined : state.plan?.answer.route_summary);

function note() {
  const { finish_time: finish, floor_time: floor = 0, uncovered_area: uncovered = 0 } = summary() ?? {};
  if (awaitsSwath()) return "Enter the swath: the width that a robot works.";
  if (finish === undefined) return "";
  return `Done in ${formatTime(finish)}. With no turns, travel or overlap it would take ${formatTime(floor)}. The area left uncovered is ${formatArea(uncovered, uncovered)}.`;
}

watch(() => [summary(), projection], () => {
  setPlaying(false);
  slider.valueAsNumber = 0;
  movers.clearLayers();
  finishTime = summary()?.finish_time || finishTime;
  robots = summary()?.finish_time ? [...(state.plan?.regions.values() ?? [])].map(addRobot) : [];
  if (robots.length > 0) keepInView(() => element("#times").replaceChildren(...robots.map(timeRow)));
  showMoment();
});
watch(() => [robots, state.busy, state.refusal], () => {
  // A drag or a refusal has no routes. The old bars stay, faded, so that the map keeps its size.
  const player = element("#player");
  const isPassing = state.plan !== null && (state.busy || state.refusal !== null);
  player.inert = robots.length === 0;
  keepInView(() => (player.hidden = player.inert && (player.hidden || !isPassing)));
});
watch(() => [note()], () => (element("#routes-note").textContent = note()));

map.on("zoomend", showMoment);
button("#play").onclick = () => setPlaying(frame === 0);
slider.oninput = () => {
  setPlaying(false);
  showMoment();
};
