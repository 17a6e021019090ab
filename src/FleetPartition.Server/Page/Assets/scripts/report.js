// What the service had to say: figures, notices, errors and hand-overs.
import { button, element, make, numberCell, smallButton } from "./dom.js";
import { edit, inMetres, setPlanInForce } from "./edits.js";
import { choose, reopen } from "./files.js";
import { map, projection, reveal } from "./map.js";
import { plan } from "./planner.js";
import { state, update, watch } from "./state.js";
import { formatArea, formatLength } from "./units.js";

const CLOSE_ZOOM = 2;

/** The refusals of a file that reading it another way may settle. */
const CHOOSING_HELPS = ["SEVERAL_MAPS", "NOTHING_PICKED", "TOO_MANY_VERTICES", "NO_WORKSPACE", "INVALID_OPTION", "INVALID_CORRIDOR"];

/** @param {Upload | undefined} upload */
const asPlanar = (upload) => smallButton("Read as planar", () => reopen(upload, { frame: "planar" }));

/** @param {Upload | undefined} upload */
const chooseButton = (upload) => smallButton("Choose what to read", () => choose(upload));

/** @param {Notice} notice */
function noticeRow({ code, message, place, upload = state.source.upload }) {
  const actions = place ? [smallButton("Show", () => map.setView(projection.toMap(place), Math.max(map.getZoom(), CLOSE_ZOOM)))] : [];
  if (code === "READ_AS_DEGREES") actions.push(asPlanar(upload));
  if (code === "LAYERS_COMBINED") actions.push(chooseButton(upload));
  if (code === "TABLE_READ_AS_ROBOTS") actions.push(smallButton("Read as a map", () => reopen(upload, {})));
  return make("tr", {}, make("td", {}, message), make("td", {}, ...actions));
}

/** @param {ProblemDetails} details */
function remediesFor({ reason = "", place, upload }) {
  if (reason === "FRAME_UNKNOWN") return [asPlanar(upload), smallButton("Read as degrees", () => reopen(upload, { frame: "wgs84" }))];
  if (state.mishap) return upload && CHOOSING_HELPS.includes(reason) ? [chooseButton(upload)] : [];
  return [place ? smallButton("Show", () => reveal([place.x, place.y])) : smallButton("Try again", plan)];
}

watch(() => [state.source, state.problem?.metresPerUnit, state.busy, state.plan, state.refusal], () => {
  const answer = state.refusal ? undefined : state.plan?.answer;
  const [kind, text] = state.busy ? ["busy", "Dividing…"] : state.refusal ? ["failed", "No plan"] : answer ? ["done", "Verified"] : ["idle", ""];
  element("#map-name").textContent = state.source.name;
  element("#no-unit").hidden = state.problem?.metresPerUnit !== null;
  const { layer, where, corridorWidth } = state.source.upload?.options ?? {};
  button("#choose").hidden = !layer && !where && !corridorWidth;
  element("#status").dataset.state = kind;
  element("#status").textContent = text;
  element("#total-area").textContent = answer ? formatArea(answer.area) : "–";
  element("#border-length").textContent = answer ? formatLength(answer.border_length) : "–";
  element("#share-error").textContent = answer?.worst_share_error.toExponential(0).replace("0e+0", "0") ?? "–";
  for (const id of ["#show-downloads", "#save-job"]) button(id).disabled = !answer;
  button("#hold").disabled = kind !== "done";
});

watch(() => [state.notices, state.plan, state.refusal], () => {
  // The parcels have a section of their own.
  const ofMap = state.notices.filter(({ code }) => code !== "SEVERAL_PARCELS");
  const notices = [...ofMap, ...(state.refusal ? [] : (state.plan?.answer.notices ?? []))];
  element("#notices-section").hidden = button("#to-notices").hidden = notices.length === 0;
  button("#to-notices").textContent = `${notices.length} ${notices.length === 1 ? "notice" : "notices"}`;
  element("#notices tbody").replaceChildren(...notices.map(noticeRow));
});

watch(() => [state.refusal, state.mishap], () => {
  const details = state.mishap ?? state.refusal;
  const dismiss = state.mishap ? [smallButton("Dismiss", () => update({ mishap: null }))] : [];
  element("#problem").hidden = details === null;
  element("#problem").replaceChildren(...(details ? [make("span", {}, details.detail), ...remediesFor(details), ...dismiss] : []));
});

watch(() => [state.problem?.previous, state.plan, state.refusal], () => {
  const inForce = Boolean(state.problem?.previous.length);
  const handOvers = (state.refusal ? undefined : state.plan?.answer.hand_overs) ?? [];
  const moved = handOvers.reduce((sum, handOver) => sum + handOver.work, 0);
  button("#release").hidden = !inForce;
  element("#replan-note").textContent = !inForce
    ? "With a plan in force, each change moves as little work between robots as it can."
    : handOvers.length > 0
      ? `${formatArea(moved)} of work changes hands, dotted on the map.`
      : "A plan is in force. Remove or add a robot, or mark ground as finished, to see the hand-overs.";
  element("#hand-overs").hidden = handOvers.length === 0;
  element("#hand-overs tbody").replaceChildren(
    ...handOvers.map((each) => make("tr", {}, make("td", {}, each.from_robot_id), make("td", {}, each.to_robot_id), numberCell(formatArea(each.work)))),
  );
});

button("#to-notices").onclick = () => element("#notices-section").scrollIntoView({ block: "nearest" });
button("#take-metres").onclick = () => edit(inMetres);
button("#hold").onclick = () => setPlanInForce(state.plan);
button("#release").onclick = () => setPlanInForce(null);
