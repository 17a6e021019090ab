// The robots and the zones, as lists that can be edited.
import { ownColour } from "./colours.js";
import { button, element, keyedViews, make, numberCell, paint, placeAt, showValue } from "./dom.js";
import { addRobot, changeRobot, changeZone, removeRobot, removeZone } from "./edits.js";
import { state, watch } from "./state.js";
import { formatArea, formatLength, formatShare } from "./units.js";

/** The service judges the number; only one that is not a number at all is turned back here. @param {(value: number) => void} change */
function numberInput(change) {
  const input = make("input", { type: "number", min: "0", step: "any", className: "number" });
  input.onchange = () => (Number.isFinite(input.valueAsNumber) ? change(input.valueAsNumber) : (input.value = input.dataset.shown ?? ""));
  return input;
}

/** @param {() => void} remove */
function removeButton(remove) {
  const onclick = () => {
    button("#add-robot").focus({ preventScroll: true });
    remove();
  };
  return make("button", { className: "remove", onclick }, "×");
}

/** @param {Robot} robot @param {Region | undefined} region */
function remarksOn({ attributes: { max_area: most } }, region) {
  const limit = typeof most === "number" ? [`at most ${formatArea(most)}`] : [];
  const reach = region?.reachable_share === undefined ? [] : [`reaches ${formatShare(region.reachable_share)}`];
  const travel = region?.approach?.length ? [`travels ${formatLength(region.approach.length)}`] : [];
  return [...limit, ...reach, ...travel].join("\n");
}

/** @param {number} key */
function createRobotRow(key) {
  const badge = make("button", { className: "badge" });
  const name = make("input", { type: "text", spellcheck: false });
  const capacity = numberInput((value) => changeRobot(key, { capacity: value }));
  const [remarks, share, area, remove] = [make("small"), numberCell(), numberCell(), removeButton(() => removeRobot(key))];
  const row = make("tr", {}, make("td", {}, badge), make("td", {}, name, remarks), make("td", {}, capacity), share, area, make("td", {}, remove));
  name.onchange = () => (name.value.trim() ? changeRobot(key, { id: name.value.trim() }) : (name.value = name.dataset.shown ?? ""));

  return {
    /** @param {Robot} robot @param {number} index */
    show(robot, index) {
      const region = state.refusal ? undefined : state.plan?.regions.get(key);
      placeAt(element("#fleet tbody"), row, index);
      row.classList.toggle("at-fault", state.refusal?.robotId === robot.id);
      paint(badge, state.plan?.regions.get(key)?.colour ?? ownColour(key));
      Object.assign(badge, {
        textContent: index + 1,
        ariaLabel: `Fixed start of ${robot.id}`,
        ariaPressed: String(robot.start !== null),
        title: robot.start ? "Its start is fixed. Press to let it start anywhere." : "It may start anywhere. Press to fix its start where it is.",
        onclick: () => changeRobot(key, { start: robot.start ? null : (region?.start ?? null) }),
      });
      showValue(name, robot.id);
      showValue(capacity, robot.capacity);
      [name.ariaLabel, capacity.ariaLabel, remove.ariaLabel] = [`Name of robot ${index + 1}`, `Capacity of ${robot.id}`, `Remove ${robot.id}`];
      share.textContent = region ? formatShare(region.share) : "–";
      area.textContent = region ? formatArea(region.area) : "–";
      remarks.textContent = remarksOn(robot, region);
    },
    remove: () => row.remove(),
  };
}

/** @param {number} key */
function createZoneRow(key) {
  const [title, effort, remove] = [make("span"), numberInput((value) => changeZone(key, value)), removeButton(() => removeZone(key))];
  const row = make("li", {}, make("label", {}, title, effort), remove);
  return {
    /** @param {Zone} zone @param {number} index */
    show(zone, index) {
      placeAt(element("#zones"), row, index);
      title.textContent = `Effort of zone ${index + 1}`;
      remove.ariaLabel = `Remove zone ${index + 1}`;
      showValue(effort, zone.effort);
    },
    remove: () => row.remove(),
  };
}

const [showRobots, showZones] = [keyedViews(createRobotRow), keyedViews(createZoneRow)];

watch(() => [state.problem, state.plan, state.refusal], () => {
  button("#load-robots").disabled = !state.problem?.areas.length;
  button("#add-robot").disabled = state.problem === null;
  showRobots(state.problem?.robots ?? []);
});
watch(() => [state.problem?.zones], () => {
  element("#zones-section").hidden = !state.problem?.zones.length;
  showZones(state.problem?.zones ?? []);
});
button("#add-robot").onclick = () => addRobot(null);
