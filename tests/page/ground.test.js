import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fromRoot, settled } from "./harness.js";
import { answerOf, assertNear, box, collection, download, draw, drop, enter, HOSTILE, nearMiddle, opened, pageTest, press, shares, tool } from "./steps.js";

const sample = (name) => fromRoot(`tests/FleetPartition.Formats.Tests/Samples/${name}`);
const totalArea = (page) => page.locator("#total-area").textContent();
const drawnWidth = async (page) => (await page.locator("path.region").first().boundingBox()).width;

async function addFreeRobot(page) {
  await press(page, "Add a robot");
  await settled(page);
}

pageTest("a workspace is drawn from nothing, on a plane or at a place", async (page) => {
  const corners = [[-200, -100], [200, -100], [200, 100], [-200, 100]];
  await press(page, "New map");
  await press(page, "Start drawing");
  const bar = page.locator("#scale");
  const metresPerPixel = parseFloat(await bar.textContent()) / (await bar.boundingBox()).width;
  await draw(page, corners);
  await tool(page, "Obstacle");
  await draw(page, [[-50, -50], [50, -50], [50, 50], [-50, 50]]);
  await tool(page, "Robot");
  await page.mouse.click(...(await nearMiddle(page, -150, 0)));
  await settled(page);
  assertNear((await answerOf(page)).area / metresPerPixel ** 2, 400 * 200 - 100 * 100, 500);
  assertNear(await drawnWidth(page), 400, 3);

  await drop(page, { "again.geojson": (await download(page, "The map and its robots")).text });
  await opened(page, "again");
  await settled(page);
  assert.match(await totalArea(page), / m²$/);

  await press(page, "New map");
  await page.getByLabel("Latitude and longitude").fill("151.2, -33.9");
  await press(page, "Start drawing");
  assert.match(await page.locator("#position").evaluate((input) => input.validationMessage), /latitude, then longitude/);
  await page.getByLabel("Latitude and longitude").fill("-33.9, 151.2");
  await press(page, "Start drawing");
  await draw(page, corners);
  await addFreeRobot(page);
  const [[longitude, latitude]] = (await answerOf(page)).features[0].geometry.coordinates[0];
  assertNear(longitude, 151.2, 0.005);
  assertNear(latitude, -33.9, 0.005);
});

pageTest("scattered parcels can be seen and clicked, and the view goes to those picked", async (page) => {
  const parcels = Array.from({ length: 10 }, (_, i) => [{ name: i === 9 ? HOSTILE : `Field ${i + 1}` }, box(5 + 0.1 * ((i * 7) % 10), 52 + 0.05 * i, 0.001 * (i + 1), 0.002)]);
  await drop(page, { "register.geojson": collection({}, parcels) });
  await page.getByText("all 10 are ground").waitFor();
  assert.equal(await page.locator(".tag").count(), 10);
  await page.locator(".tag [title='Field 3']").click();
  await page.getByLabel(HOSTILE, { exact: true }).check();
  await page.getByText("2 of 10 picked").waitFor();
  await press(page, "Done");
  assert.equal(await page.locator(".tag").count(), 2);
  await press(page, "Pick parcels");
  await press(page, "Undo");

  await press(page, "Show Field 5");
  await page.mouse.click(...(await nearMiddle(page, 0, 0)));
  await page.getByLabel("Search the parcels").fill("field 3");
  await page.getByLabel("Field 3", { exact: true }).uncheck();
  await press(page, "Fit");
  await press(page, "Done");
  await addFreeRobot(page);
  const { area, features } = await answerOf(page);
  assertNear(Math.min(...features[0].geometry.coordinates[0].map(([, latitude]) => latitude)), 52.2, 1e-9);
  assert.ok((await drawnWidth(page)) > 600);

  await press(page, "Pick parcels");
  await page.getByLabel("Search the parcels").fill("Field 5");
  assertNear(Number(/([\d.]+) ha/.exec(await page.locator("#parcels small").textContent())[1]), area / 1e4, 0.01);
  await page.getByLabel("Search the parcels").fill("Field");
  await press(page, "Pick these");
  await page.getByText("9 of 10 picked").waitFor();
  assert.equal(await page.locator("img").count(), 1);
});

pageTest("a GeoPackage's layer and parcels are picked, and the plan is one too", async (page) => {
  const folder = mkdtempSync(join(tmpdir(), "fleetpartition-layers-"));
  const [source, path] = [join(folder, "layer.geojson"), join(folder, "estate.gpkg")];
  const crs = { type: "name", properties: { name: "EPSG:28992" } };
  const layers = { soils: [[{ crop: "none" }, box(174_000, 444_000, 500, 500)]], crops: [[{ crop: "maize" }, box(174_000, 444_000, 100, 100)], [{ crop: "rye" }, box(174_200, 444_000, 100, 200)]] };
  for (const [index, [name, features]] of Object.entries(layers).entries()) {
    writeFileSync(source, collection({ crs }, features));
    execFileSync("ogr2ogr", [...(index > 0 ? ["-update"] : []), "-nln", name, path, source]);
  }
  await page.locator("#files").setInputFiles(path);
  await page.getByLabel("crops").check();
  await page.getByLabel("Only parcels with").fill("crop=oats");
  await press(page, "Read");
  await page.getByRole("alert").getByText('"maize", "rye"').waitFor();
  await press(page, "Choose what to read");
  await page.getByLabel("Only parcels with").fill("crop=rye");
  await press(page, "Read");
  await opened(page, "estate.gpkg");
  await addFreeRobot(page);
  assert.equal(await totalArea(page), "20,000 m²");

  const plan = await download(page, "GeoPackage");
  assert.equal(plan.name, "plan.gpkg");
  assert.match(execFileSync("ogrinfo", ["-so", plan.path, "regions"], { encoding: "utf8", stdio: "pipe" }), /Extent: \(174200\.0+, 444000\.0+\)[^]*RD New/);

  await press(page, "Change what is read");
  await page.getByLabel("Only parcels with").fill("");
  await press(page, "Read");
  await page.getByText("all 2 are ground").waitFor();
  rmSync(folder, { recursive: true });
});

pageTest("tracks, task data and tables open, and a table may be robots or corners", async (page) => {
  for (const name of ["track.gpx", "taskdata.xml"]) {
    await page.locator("#files").setInputFiles(sample(name));
    await opened(page, name);
  }
  await page.locator("#robots-file").setInputFiles(sample("robots.xlsx"));
  await page.locator("#fleet tbody tr").first().waitFor();

  await drop(page, { "plots.csv": 'name,wkt\nyard,"POLYGON((0 0,90 0,90 60,0 60,0 0))"' });
  await opened(page, "plots.csv");
  await drop(page, { "points.csv": "x,y\n10,10\n50,10\n50,40\n10,40" });
  await settled(page);
  assert.equal((await shares(page)).length, 4);
  await press(page, "Read as a map");
  await opened(page, "points.csv");

  await drop(page, { "far.csv": "x,y\n1000,1000\n1050,1000\n1050,1040\n1000,1040" });
  await opened(page, "far.csv");
  await drop(page, { "crew.csv": "id,x,y\na,5,5", "hall.csv": "x,y\n0,0\n30,0\n30,20\n0,20" });
  await opened(page, "hall.csv");
  await settled(page);
  assert.equal(await totalArea(page), "600");
  await press(page, "It is metres");
  await settled(page);
  assert.equal(await totalArea(page), "600.0 m²");
});

pageTest("a line becomes a corridor, and a limit of area divides it with no robots", async (page) => {
  await drop(page, { "dike.wkt": "LINESTRING(0 0,500 0,1000 0)" });
  await press(page, "Choose what to read");
  await page.getByLabel("Take lines as corridors").fill("60");
  await press(page, "Read");
  await opened(page, "dike.wkt");
  await enter(page, "Most area a robot", "2.5 ha");
  assert.equal(await totalArea(page), "60,000");
  assert.equal(await page.locator("path.region").count(), 3);

  await drop(page, { "robots.csv": "id,max_area\nsmall,10000\nlarge,60000" });
  await page.getByText("at most 10,000").waitFor();
  await settled(page);
  assert.deepEqual(await shares(page), ["16.7%", "83.3%"]);
  assert.match(await page.locator("#notices").textContent(), /corridor/);
});
