// Plans out.
import { call, post } from "./api.js";
import { button, make, menu } from "./dom.js";
import { reportMishap } from "./files.js";
import { writeCase } from "./geojson.js";
import { settings } from "./settings.js";
import { state } from "./state.js";

/** Long enough for any browser to have started the download. */
const LINK_LIFETIME_MS = 60_000;

/** @param {Blob} content @param {string} name */
function save(content, name) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFETIME_MS);
}

/** The same request always gives the same plan, so asking again in another format gives the plan shown. @param {string} format */
async function download(format) {
  const { problem } = state;
  if (!problem) return;
  if (format === "case") return save(writeCase(problem), "map.geojson");
  const query = settings();
  query.set("format", format);
  const jobId = state.busy ? undefined : state.plan?.jobId;
  const response = await (jobId ? call(`jobs/${jobId}/result?format=${format}`) : post("partitions", query, writeCase(problem)));
  save(await response.blob(), /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1] ?? `plan.${format}`);
}

menu("#downloads", async (format) => {
  button("#show-downloads").ariaBusy = "true";
  await download(format).catch(reportMishap);
  button("#show-downloads").ariaBusy = null;
});
