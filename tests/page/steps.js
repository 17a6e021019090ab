// One browser and one service for all tests, and the steps that they share.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { settled, startBrowser, startService } from "./harness.js";

export const HOSTILE = "<img src=x onerror=alert(1)>";
const PATIENCE_MS = 60_000;
export const YARD = { "yard.wkt": "POLYGON((0 0,90 0,90 60,0 60),(35 20,55 20,55 40,35 40))" };

let browser, desktop, service;
before(async () => {
  browser = await startBrowser();

  // A new tab costs three times as much as loading the page again in this one.
  desktop = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  service = await startService();
});
after(() => Promise.all([browser?.close(), service?.stop()]));

/** Runs steps on a newly loaded page, which must raise no error or alert and ask nothing of another host but its tile server. SCREENSHOTS names a folder for its last look. */
export function pageTest(name, steps, { device, environment, opens = !environment } = {}) {
  test(name, async (t) => {
    const { url, stop } = environment ? await startService(environment) : { url: service.url };
    const page = device ? await browser.newPage(device) : desktop;
    t.after(async () => {
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`), fullPage: true });
      for (const event of ["pageerror", "console", "request", "dialog"]) page.removeAllListeners(event);
      if (device) await page.close();
      await stop?.();
    });
    const faults = [];
    const origins = [url, new URL(environment?.FLEETPARTITION_TILE_URL ?? url).origin];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
    page.on("request", (request) => !origins.includes(new URL(request.url()).origin) && faults.push(request.url()));
    page.on("dialog", (dialog) => (dialog.type() !== "confirm" && faults.push(dialog.message()), dialog.accept()));
    await page.goto(url);
    if (opens) await settled(page);
    await steps(page);
    assert.deepEqual(faults, []);
  });
}

export const shares = (page) => page.locator("#fleet tbody td:nth-child(4)").allTextContents();
export const outlines = (page) => page.locator("path.region").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
export const opened = (page, name) => page.locator("#map-name", { hasText: name }).waitFor();

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** A place on the screen, in pixels from the middle of the map. */
export const nearMiddle = async (page, dx, dy) => (await centreOf(page.locator("#map"))).map((value, axis) => value + [dx, dy][axis]);

export async function enter(page, label, value, outcome) {
  await page.getByLabel(label, { exact: true }).fill(value);
  await page.keyboard.press("Tab");
  await settled(page, outcome);
}

export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent("#map", "drop", { dataTransfer });
}

export async function download(page, format) {
  await press(page, "Download");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, format)]);
  const path = await file.path();
  return { name: file.suggestedFilename(), path, text: readFileSync(path, "utf8") };
}

export const answerOf = async (page) => JSON.parse((await download(page, "GeoJSON")).text);

export const tool = (page, name) => page.locator("#tools").getByLabel(name).check();

/** Clicks each corner, in pixels from the middle of the map, and then the first again. */
export async function draw(page, corners) {
  for (const [dx, dy] of [...corners, corners[0]]) await page.mouse.click(...(await nearMiddle(page, dx, dy)));
}

export function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const box = (x, y, width, height) => [[[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]]];

/** GeoJSON from pairs of properties and the coordinates of a polygon or a point. */
export function collection(members, features) {
  const typeOf = (coordinates) => (Array.isArray(coordinates[0]) ? "Polygon" : "Point");
  const feature = ([properties, coordinates]) => ({ type: "Feature", properties, geometry: { type: typeOf(coordinates), coordinates } });
  return JSON.stringify({ type: "FeatureCollection", ...members, features: features.map(feature) });
}
