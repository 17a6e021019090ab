import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { settled } from "./harness.js";
import { answerOf, assertNear, box, centreOf, collection, distance, drop, enter, HOSTILE, opened, pageTest, press, YARD } from "./steps.js";

const named = (name) => ({ crs: { type: "name", properties: { name } } });

let deepestLevel = 19;
const tileServer = createServer((request, response) => {
  const [level, column, row, rowFromSouth] = request.url.match(/\d+/g).map(Number);
  const exists = level <= deepestLevel && row + rowFromSouth === 2 ** level - 1;
  response.writeHead(exists ? 200 : 404, { "Content-Type": "image/svg+xml", "Cache-Control": "no-store" });
  const tile = `<rect width="256" height="256" fill="${(column + row) % 2 ? "#6d8a55" : "#a39a68"}"/><text x="8" y="20">${level}/${column}/${row}</text>`;
  response.end(exists ? `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 256 256">${tile}</svg>` : "");
}).unref();
await once(tileServer.listen(0, "127.0.0.1"), "listening");
const TILE_URL = `http://127.0.0.1:${tileServer.address().port}/{z}/{x}/{y}.svg?tms={-y}`;

/** Where a position is on the screen, by the tiles, once they have loaded. Also gives their level. */
async function onTiles(page, [longitude, latitude]) {
  await page.waitForFunction(() => document.querySelector(".tile") && [...document.querySelectorAll(".tile")].every((tile) => tile.naturalWidth > 0));
  const tiles = await page.locator(".tile").evaluateAll((images) => images.map((image) => [image.src, image.getBoundingClientRect().toJSON()]));
  const world = [longitude / 360 + 0.5, 0.5 - Math.log(Math.tan(Math.PI / 4 + (latitude * Math.PI) / 360)) / (2 * Math.PI)];
  for (const [url, { x, y, width, height }] of tiles) {
    const [level, column, row] = new URL(url).pathname.match(/\d+/g).map(Number);
    const [across, down] = [world[0] * 2 ** level - column, world[1] * 2 ** level - row];
    if (Math.floor(across) === 0 && Math.floor(down) === 0) return { place: [x + across * width, y + down * height], level };
  }
  assert.fail("No tile holds the position.");
}

pageTest("a background map lines up, in degrees and in a turned grid", async (page) => {
  const pin = () => centreOf(page.locator(".pin").first());
  assert.equal(await page.locator("#credit").textContent(), HOSTILE);
  assertNear(distance((await onTiles(page, (await answerOf(page)).features[0].properties.start)).place, await pin()), 0, 2);

  // This grid's north is 4 degrees off here. The position is PROJ's for the start.
  const position = [10.2505615746846, 63.0496930416204];
  const field = (size) => collection(named("EPSG:32633"), [[{}, box(259_990, 6_999_990, size, size)], [{ id: "a" }, [260_000, 7_000_000]]]);
  await drop(page, { "north.geojson": field(400) });
  await opened(page, "north");
  await settled(page);
  assertNear(distance((await onTiles(page, position)).place, await pin()), 0, 2);
  await page.mouse.click(420, 400);
  await settled(page);
  assertNear(distance(await centreOf(page.locator(".pin").last()), [420, 400]), 0, 2);

  await drop(page, { "garden.geojson": field(20) });
  await opened(page, "garden");
  const close = await onTiles(page, position);
  assert.equal(close.level, 19);
  assertNear(distance(close.place, await pin()), 0, 2);

  await press(page, "New map");
  assert.match(await page.getByLabel("Latitude and longitude").inputValue(), /^63\.049\d+, 10\.250\d+$/);
  deepestLevel = -1;
  await press(page, "Start drawing");
  await page.getByText("The background map cannot be loaded").waitFor();

  deepestLevel = 19;
  for (const [name, text] of Object.entries({ ...YARD, "ice.geojson": collection({}, [[{}, box(0, 87, 0.1, 0.01)]]) })) {
    await drop(page, { [name]: text });
    await opened(page, name);
    assert.equal(await page.locator(".tile").count(), 0);
  }
}, { environment: { FLEETPARTITION_TILE_URL: TILE_URL, FLEETPARTITION_TILE_ATTRIBUTION: HOSTILE }, opens: true });

pageTest("a map in feet is shown and entered in metres", async (page) => {
  const foot = 1200 / 3937;
  await drop(page, { "feet.geojson": collection(named("EPSG:2263"), [[{}, box(1e6, 2e5, 100 / foot, 50 / foot)], [{ id: "a", swath: "5m" }, [1e6 + 9, 2e5 + 9]]]) });
  await opened(page, "feet");
  await page.getByLabel("Plan routes").check();
  await enter(page, "Speed", "2");
  await page.getByText("Each robot's own figures").click();
  assert.equal(await page.getByLabel("Swath of a").inputValue(), "5");
  assert.equal(await page.locator("#total-area").textContent(), "5,000 m²");
  assert.match(await page.locator("#scale").textContent(), /^(10|20) m$/);
  assert.equal(await page.locator("[data-unit]:has([name=speed])").getAttribute("data-label"), "m/s");
  const answer = await answerOf(page);
  assertNear(answer.route_summary.floor_time, 5000 / (5 * 2), 0.5);
  assert.deepEqual(answer.notices, []);
  await enter(page, "Overlap", "1");
  assert.equal(await page.locator("path.outline").count(), 1);
});

pageTest("each robot in a row of docks can be read and dragged", async (page) => {
  await page.getByLabel("Fast").check();
  await page.getByLabel("As hints").check();
  const docks = Array.from({ length: 8 }, (_, index) => `${2 + 0.8 * index},1`);
  await drop(page, { ...YARD, "docks.csv": `x,y\n${docks.join("\n")}` });
  await opened(page, "yard");
  await settled(page);
  const pins = await Promise.all((await page.locator(".pin").all()).map(centreOf));
  assert.equal(await page.locator("path.dock").count(), 8);
  for (let index = 1; index < 8; index++) assert.ok(pins[index][0] - pins[index - 1][0] >= 28);

  const dock = await centreOf(page.locator("path.dock").nth(3));
  await page.mouse.move(...pins[3]);
  await page.mouse.down();
  await page.mouse.move(pins[3][0] + 60, pins[3][1] - 200, { steps: 3 });
  await page.mouse.up();
  await settled(page);
  assertNear(distance(await centreOf(page.locator(".pin[title=robot-4]")), [dock[0] + 60, dock[1] - 200]), 0, 2);
});

const PHONE = { width: 360, height: 740 };
pageTest("a phone shows the map at once, and nothing overflows", async (page) => {
  const assertFits = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= PHONE.width && y + height <= PHONE.height, `${selector} is not on the screen`);
  };
  await assertFits("#map");
  await drop(page, { "two.geojson": collection({ frame: "planar" }, [[{ name: "a".repeat(80) }, box(0, 0, 60, 40)], [{ name: "b" }, box(70, 0, 20, 40)], [{ id: "mower-1" }, [5, 5]]]) });
  await opened(page, "two");
  await page.getByLabel("Plan routes").tap();
  await enter(page, "Swath", "0", "failed");
  await assertFits("#problem");
  await enter(page, "Swath", "4");
  await page.getByText("Each robot's own figures").tap();
  await press(page, "Pick parcels");
  await page.evaluate(() => scrollTo(0, 0));
  for (const selector of ["#tools", "#time"]) await assertFits(selector);
  await press(page, "Download");
  await assertFits("#downloads");
  await page.keyboard.press("Escape");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.width);
  assert.deepEqual(await page.locator("aside .scroller").evaluateAll((lists) => lists.filter((list) => list.scrollWidth > list.clientWidth).map((list) => list.outerHTML)), []);
}, { device: { viewport: PHONE, hasTouch: true, isMobile: true } });
