// Plans out.
import { call, explain, post } from "./api.js";
import { button, element, find, make, menu } from "./dom.js";
import { reportMishap } from "./files.js";
import { writeCase } from "./geojson.js";
import { settings } from "./settings.js";
import { state, watch } from "./state.js";

/** Long enough for any browser to have started the download. */
const LINK_LIFETIME_MS = 60_000;

/** Why a format is out of reach, by what it needs. @type {Record<string, string>} */
const NEEDS = { routes: "Plan routes first.", globe: "The map has no place on the globe." };

const dialog = find("#export-dialog", HTMLDialogElement);
const form = find("form", HTMLFormElement, dialog);

/** @param {Blob} content @param {string} name */
function save(content, name) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFETIME_MS);
}

/**
 * The same request always gives the same plan, so asking again in another format gives the plan shown. Only a mission
 * may be planned otherwise, with a notice.
 * @param {Problem} problem
 * @param {string[][]} options The format and its options.
 * @returns {Promise<Notice[]>} What the service says of the files, beyond the notices on the page.
 */
async function download(problem, options) {
  const jobId = state.busy ? undefined : state.plan?.jobId;
  const shown = new Set([...state.notices, ...(state.plan?.answer.notices ?? [])].map((notice) => notice.message));
  const response = await (jobId ? call(`jobs/${jobId}/result?${new URLSearchParams(options)}`) : post("partitions", new URLSearchParams([...settings(), ...options]), writeCase(problem)));
  save(await response.blob(), /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? "plan");

  /** @type {Notice[]} */
  const notices = JSON.parse(response.headers.get("FleetPartition-Notices") ?? "[]");
  return notices.filter((notice) => !shown.has(notice.message));
}

/** @param {Notice} notice */
const noticeText = ({ code, message }) => (code === "ROUTES_CLEAR_OF_FENCES" ? `${message} The map shows the same plan once that is entered under Settings.` : message);

/** Saves the files. The dialog is left open only if there is something to read in it. @param {Problem} problem @param {string} format */
async function run(problem, format) {
  const options = [...new FormData(form)].map(([name, value]) => [name, String(value)]).filter(([, value]) => value !== "");
  const list = element("#export-notices");
  list.replaceChildren();
  button("#export-now").disabled = true;
  button("#show-downloads").ariaBusy = "true";
  try {
    const notices = await download(problem, [["format", format], ...options]);
    list.replaceChildren(make("p", { className: "aside" }, "The download is saved. Read this before you use it:"), ...notices.map((notice) => make("p", {}, noticeText(notice))));
    if (notices.length === 0) dialog.close();
    else if (!dialog.open) dialog.showModal();
  } catch (error) {
    if (dialog.open) list.replaceChildren(make("p", { className: "refused" }, explain(error).detail));
    else reportMishap(error);
  }
  button("#export-now").disabled = false;
  button("#show-downloads").ariaBusy = null;
}

menu("#downloads", (format) => {
  const { problem } = state;
  if (!problem) return;
  if (format === "case") return save(writeCase(problem), "map.geojson");
  const { textContent, dataset } = button(`#downloads [value=${format}]`);
  element("#export-title").textContent = textContent;
  element("#export-notices").replaceChildren();
  for (const group of form.querySelectorAll("fieldset")) if (group.name) group.hidden = group.disabled = group.name !== dataset.options;
  button("#export-now").hidden = !dataset.options;
  form.onsubmit = (event) => {
    if (event.submitter !== button("#export-now")) return;
    event.preventDefault();
    void run(problem, format);
  };
  if (dataset.options) dialog.showModal();
  else void run(problem, format);
});

watch(() => [state.plan?.answer.route_summary, state.problem?.globe], () => {
  /** @type {Record<string, unknown>} */
  const has = { routes: state.plan?.answer.route_summary, globe: state.problem?.globe };
  for (const item of element("#downloads").querySelectorAll("button")) {
    const { needs } = item.dataset;
    item.title = needs && !has[needs] ? NEEDS[needs] : "";
    item.disabled = item.title !== "";
  }
  find("#flight", HTMLFieldSetElement).disabled = !has.routes;
});
