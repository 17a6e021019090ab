// Maps and robots in, by picker, drop or example.
import { explain, post } from "./api.js";
import { askWhatToRead } from "./choices.js";
import { button, find, menu } from "./dom.js";
import { edit, inMetres, replaceProblem } from "./edits.js";
import { readCase, writeCase } from "./geojson.js";
import { boundsOf, outlinesOf } from "./geometry.js";
import { plan } from "./planner.js";
import { state, update } from "./state.js";

/** The files that were opened last, whether or not they could be read. @type {Upload | undefined} */
let latest;

/** @param {File} file */
const isTable = (file) => /\.(csv|tsv|xlsx)$/i.test(file.name);

/** @param {unknown} error */
export const reportMishap = (error) => update({ mishap: explain(error) });

/** @param {Blob[]} mapFiles @param {Record<string, File | undefined>} others By the name of their part. @param {Upload["options"]} [options] @returns {Promise<CaseFile>} */
async function read(mapFiles, others, options = {}) {
  const body = new FormData();
  for (const file of mapFiles) body.append("map", file);
  for (const [part, file] of Object.entries(others)) if (file) body.append(part, file);
  return (await post("problems", new URLSearchParams(options), body)).json();
}

/** @param {Problem} problem @param {File} robots */
const readRobots = (problem, robots) => read([writeCase({ ...problem, robots: [] })], { robots });

/** @param {CaseFile} file @param {Notice[]} [more] */
function takeRobots(file, more = []) {
  update({ notices: [...(state.source.notices ?? []), ...more, ...file.notices] });
  edit(() => ({ robots: readCase(file).robots }));
}

/** @param {File} file */
const isNamedFleet = ({ name }) => /robot|fleet|start|dock|drone/i.test(name);

/** A table beside a map lists its robots. With several, each is tried; one with no robot in it is a part of the map. @param {Upload} upload */
async function readMap({ files, options }) {
  /** @param {File} [robots] */
  const attempt = async (robots) => {
    const mapFiles = files.filter((file) => file !== robots);
    const { name } = mapFiles.find((file) => /\.(ya?ml|shp)$/i.test(file.name)) ?? mapFiles[0];
    return { name, file: await read(mapFiles, { robots }, options) };
  };
  const tables = files.length > 1 ? files.filter(isTable) : [];
  /** @type {unknown[]} */
  const errors = [];
  for (const table of tables.some(isNamedFleet) ? tables.filter(isNamedFleet) : tables) {
    const outcome = await attempt(table).catch((error) => void errors.push(error));
    if (outcome) return outcome;
  }
  const fault = errors.find((error) => explain(error).reason !== "NO_ROBOTS");
  return fault ? Promise.reject(fault) : attempt();
}

/** @param {Upload} upload @param {(problem: Problem) => Problem} [complete] */
async function openMap(upload, complete = (problem) => problem) {
  latest = upload;
  const { name, file } = await readMap(upload);
  if (latest !== upload) return;
  const problem = complete(readCase(file));
  const tool = problem.parcels.length > 1 && problem.robots.length === 0 ? "parcel" : "robot";
  replaceProblem({ source: { name, upload, notices: file.notices }, problem, notices: file.notices, tool });
  await plan();
}

/** Whether some robot has no start, or one within the map's own size of it. @param {Robot[]} robots @param {Problem} problem */
function belongTo(robots, { areas }) {
  const near = boundsOf(outlinesOf(areas)).pad(1);
  return robots.some(({ start }) => start === null || near.contains(start));
}

/** A table of positions may be robots or corners. It is robots if they are near the map that is open. @param {Upload} upload @param {Problem} problem */
async function openTable(upload, problem) {
  const [table] = upload.files;
  latest = upload;
  const fleet = readRobots(problem, table);
  const isFleet = await fleet.then((file) => belongTo(readCase(file).robots, problem), () => false);
  if (!isFleet) {
    try {
      return await openMap(upload);
    } catch (error) {
      // It is no map. If it is no fleet either, say why, unless it has no robot at all.
      await fleet.catch((/** @type {unknown} */ other) => Promise.reject(explain(other).reason === "NO_ROBOTS" ? error : other));
    }
  }
  const file = await fleet;
  const mayBeCorners = isFleet && (await read([table], {}).then(() => true, () => false));
  if (latest === upload) takeRobots(file, mayBeCorners ? [{ code: "TABLE_READ_AS_ROBOTS", message: `The rows of ${table.name} were taken as robots.`, upload }] : []);
}

/** @param {File[]} files */
async function open(files) {
  const upload = { files, options: {}, layers: [] };
  const problem = state.problem?.areas.length && files.length === 1 ? state.problem : null;
  if (problem && isTable(files[0])) return openTable(upload, problem);
  try {
    await openMap(upload);
  } catch (error) {
    // A file of points and no ground is a fleet for the map that is open.
    if (explain(error).reason !== "NO_WORKSPACE" || !problem) throw error;
    takeRobots(await readRobots(problem, files[0]).catch(() => Promise.reject(error)));
  }
}

/** @param {unknown} error */
function reportUnread(error) {
  const details = explain(error);
  const choices = latest?.options.layer ? undefined : details.choices;
  const upload = latest && { ...latest, layers: choices ?? latest.layers };
  update({ mishap: { ...details, upload } });
  if (choices) choose(upload);
}

/** @param {Upload | undefined} upload @param {Upload["options"]} options */
export const reopen = (upload, options) => upload && openMap({ ...upload, options: { ...upload.options, ...options } }).catch(reportUnread);

/** @param {Upload | undefined} upload */
export const choose = (upload) => upload && askWhatToRead(upload, (options) => reopen(upload, options));

/** The examples are all in metres, though not all say so. @param {string} names The example's files, with spaces between. */
export function openExample(names) {
  const loading = names.split(" ").map(async (name) => new File([await (await fetch(`page/examples/${name}`)).blob()], name));
  return Promise.all(loading).then((files) => openMap({ files, options: {}, layers: [] }, inMetres)).catch(reportMishap);
}

/** @param {File[]} files */
const openChosen = (files) => files.length > 0 && open(files).catch(reportUnread);

/** @param {string} opener @param {string} picker @param {(files: File[]) => unknown} take */
function pickFiles(opener, picker, take) {
  const input = find(picker, HTMLInputElement);
  button(opener).onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.length) take([...input.files]);
    input.value = "";
  };
}

pickFiles("#open", "#files", openChosen);
pickFiles("#load-robots", "#robots-file", ([file]) => state.problem && readRobots(state.problem, file).then(takeRobots, reportMishap));
button("#choose").onclick = () => choose(state.source.upload);
menu("#examples", openExample);
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.toggle("dropping", event.dataTransfer?.types.includes("Files"));
});
document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  openChosen([...(event.dataTransfer?.files ?? [])]);
});
