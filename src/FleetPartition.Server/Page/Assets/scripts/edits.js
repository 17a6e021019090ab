// Every change that the user can make to the problem.
import { withGround } from "./ground.js";
import { plan, stopPlanning } from "./planner.js";
import { state, update } from "./state.js";

const MOST_UNDOS = 100;

/** A plane in metres with no place on the globe. As a map's system, it keeps the unit in jobs and downloads. */
export const METRES = { type: "name", properties: { name: 'LOCAL_CS["Plane",UNIT["metre",1]]' } };

/** @type {Problem[]} */
const history = [];
let dragging = false;

export const canUndo = () => history.length > 0;

/** @param {Partial<State> & { source: Source, problem: Problem }} opened */
export function replaceProblem(opened) {
  stopPlanning();
  history.length = 0;
  update({ tool: "robot", notices: [], plan: null, busy: false, refusal: null, mishap: null, ...opened });
}

/**
 * @param {(problem: Problem) => Partial<Problem>} change
 * @param {boolean} [midDrag] A whole drag is one step to undo.
 */
export function edit(change, midDrag = false) {
  if (!state.problem) return;
  if (!dragging && history.push(state.problem) > MOST_UNDOS) history.shift();
  dragging = midDrag;
  update({ problem: { ...state.problem, ...change(state.problem) }, mishap: null });
  void plan(midDrag);
}

export function undo() {
  const problem = history.pop();
  if (!problem) return;
  update({ problem, mishap: null });
  void plan();
}

/** @param {{ key: number }[]} items */
const nextKey = (items) => items.reduce((most, item) => Math.max(most, item.key), -1) + 1;

/** @param {Point | null} start */
export const addRobot = (start) =>
  edit(({ robots, previous }) => {
    // A newcomer under the name of a robot that has left would inherit its region.
    const taken = new Set([...robots.map((robot) => robot.id), ...previous.map((region) => region.robotId)]);
    let number = robots.length + 1;
    while (taken.has(`robot-${number}`)) number++;
    return { robots: [...robots, { key: nextKey(robots), id: `robot-${number}`, capacity: 1, attributes: {}, start }] };
  });

/** @param {number} key @param {Partial<Robot>} changes @param {boolean} [midDrag] */
export const changeRobot = (key, changes, midDrag) =>
  edit(({ robots, previous }) => {
    const oldId = robots.find((robot) => robot.key === key)?.id;
    const { id } = changes;
    const keepsRegion = id !== undefined && !previous.some((region) => region.robotId === id);
    return {
      robots: robots.map((robot) => (robot.key === key ? { ...robot, ...changes } : robot)),
      previous: keepsRegion ? previous.map((region) => (region.robotId === oldId ? { ...region, robotId: id } : region)) : previous,
    };
  }, midDrag);

/** @param {number} key @param {string} name @param {number | null} value Null leaves it to the fleet's. */
export function setAttribute(key, name, value) {
  const { [name]: _, ...others } = state.problem?.robots.find((robot) => robot.key === key)?.attributes ?? {};
  changeRobot(key, { attributes: value === null ? others : { ...others, [name]: value } });
}

/** @param {number} key */
export const removeRobot = (key) => edit(({ robots }) => ({ robots: robots.filter((robot) => robot.key !== key) }));

/** @param {Parcel[]} picked */
export const pickParcels = (picked) => edit((problem) => withGround(problem, problem.parcels, picked));

/** @param {Polygon} polygon */
export function addGround(polygon) {
  const parcel = { polygons: [polygon] };
  edit((problem) => withGround(problem, [...problem.parcels, parcel], problem.picked.length > 0 ? [...problem.picked, parcel] : []));

  // On a new map, the robots come next.
  if (state.problem?.parcels.length === 1) update({ tool: "robot" });
}

/** A map whose unit is known stays as it is. @param {Problem} problem @returns {Problem} */
export const inMetres = (problem) => (problem.metresPerUnit === null ? { ...problem, metresPerUnit: 1, header: { ...problem.header, crs: problem.header.crs ?? METRES } } : problem);

/** @param {Polygon} polygon */
export const addObstacle = (polygon) => edit(({ obstacles }) => ({ obstacles: [...obstacles, polygon] }));

/** @param {Polygon} polygon */
export const addZone = (polygon) => edit(({ zones }) => ({ zones: [...zones, { key: nextKey(zones), effort: 2, polygons: [polygon] }] }));

/** @param {number} key @param {number} effort */
export const changeZone = (key, effort) => edit(({ zones }) => ({ zones: zones.map((zone) => (zone.key === key ? { ...zone, effort } : zone)) }));

/** @param {number} key */
export const removeZone = (key) => edit(({ zones }) => ({ zones: zones.filter((zone) => zone.key !== key) }));

/** @param {Plan | null} inForce */
export const setPlanInForce = (inForce) =>
  edit(() => ({ previous: [...(inForce?.regions.values() ?? [])].map((region) => ({ robotId: region.robot_id, polygons: region.polygons })) }));
