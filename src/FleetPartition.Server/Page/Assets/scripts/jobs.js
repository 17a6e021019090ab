// The service's stored jobs: save one, list them, open one.
import { call, explain, post } from "./api.js";
import { button, element, find, make, numberCell, smallButton } from "./dom.js";
import { replaceProblem } from "./edits.js";
import { reportMishap } from "./files.js";
import { readAnswer, readCase, writeCase } from "./geojson.js";
import { settings } from "./settings.js";
import { state } from "./state.js";

const [PAGE_SIZE, LARGEST_PAGE, REFRESH_MS] = [15, 1000, 1000];

const dialog = find("#jobs-dialog", HTMLDialogElement);
const rows = element("#jobs tbody");
let pageSize = PAGE_SIZE;
let shown = "";
let timer = 0;

/** @param {unknown} error */
const showError = (error) => void (element("#jobs-note").textContent = explain(error).detail);

/** Ids may start alike, as those made from the time do. @param {Job} job */
const shortId = (job) => job.id.slice(-8);

/** @param {Job} job */
async function openJob(job) {
  /** @type {CaseFile} */
  const file = await (await call(`jobs/${job.id}/problem`)).json();
  const problem = readCase(file);
  const plan = job.state === "succeeded" ? { ...readAnswer(await (await call(`jobs/${job.id}/result`)).json(), problem.robots), jobId: job.id } : null;
  const refusal = plan ? null : (job.error ?? { detail: "The job was cancelled." });
  replaceProblem({ source: { name: `Job ${shortId(job)}` }, problem, plan, refusal });
  dialog.close();
}

/** @param {Job} job */
function jobRow(job) {
  /** @param {string} path @param {string} method */
  const send = (path, method) => call(`jobs/${job.id}${path}`, { method }).then(refresh, showError);
  const ended = job.state !== "queued" && job.state !== "running";
  const actions = ended
    ? [smallButton("Open", () => openJob(job).catch(showError)), smallButton("Delete", () => confirm(`Delete job ${shortId(job)} and its result?`) && send("", "DELETE"))]
    : [smallButton("Cancel", () => send("/cancel", "POST"))];
  actions.forEach((action) => (action.id = `${action.textContent}-${job.id}`));
  return make(
    "tr",
    {},
    make("td", { title: job.id }, make("code", {}, shortId(job))),
    make("td", {}, new Date(job.createTime).toLocaleString()),
    numberCell(String(job.robotCount)),
    numberCell(job.vertexCount.toLocaleString("en")),
    make("td", { title: job.error?.detail ?? "" }, job.state === "running" ? `running, ${Math.round(100 * job.progress)}%` : job.state),
    make("td", {}, make("div", { className: "group" }, ...actions)),
  );
}

async function refresh() {
  try {
    const text = await (await call(`jobs?pageSize=${pageSize}`)).text();
    clearTimeout(timer);
    if (dialog.open) timer = window.setTimeout(refresh, REFRESH_MS);
    if (text === shown) return;

    /** @type {{ jobs: Job[], nextPageToken: string }} */
    const { jobs, nextPageToken } = JSON.parse((shown = text));
    const focused = document.activeElement?.id;
    rows.replaceChildren(...jobs.map(jobRow));
    if (focused) document.getElementById(focused)?.focus();
    element("#jobs-note").textContent = jobs.length > 0 ? "" : "There are no jobs yet. Those that controllers submit, and those saved here, will be listed.";
    button("#more-jobs").hidden = !nextPageToken || pageSize === LARGEST_PAGE;
  } catch (error) {
    showError(error);
  }
}

function showJobs() {
  [pageSize, shown] = [PAGE_SIZE, ""];
  rows.replaceChildren();
  if (!dialog.open) dialog.showModal();
  void refresh();
}

button("#show-jobs").onclick = showJobs;
button("#save-job").onclick = () => state.problem && post("jobs", settings(), writeCase(state.problem)).then(showJobs, reportMishap);
button("#more-jobs").onclick = () => {
  pageSize = Math.min(2 * pageSize, LARGEST_PAGE);
  void refresh();
};
dialog.addEventListener("close", () => clearTimeout(timer));
