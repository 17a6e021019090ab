import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { settled } from "./harness.js";
import { answerOf, assertNear, box, centreOf, collection, distance, download, drop, enter, nearMiddle, opened, pageTest, press } from "./steps.js";

const lawn = (...more) => ({
  "lawn.geojson": collection({ frame: "planar" }, [[{ role: "workspace" }, box(0, 0, 90, 60)], [{ id: "slow" }, [5, 5]], [{ id: "quick", speed: 3 }, [85, 55]], ...more]),
});

async function planRoutes(page, files, swath = "5") {
  await drop(page, files);
  await opened(page, "lawn");
  await page.getByLabel("Fast").check();
  await page.getByLabel("Plan routes").check();
  await page.getByText("Enter the swath").waitFor();
  await enter(page, "Swath", swath);
}

/** A zip's first entry begins after 30 bytes, its name and its extra field. */
const firstInZip = (zip) => inflateRawSync(zip.subarray(30 + zip.readUInt16LE(26) + zip.readUInt16LE(28))).toString();

const timesOf = (answer) => answer.features.map(({ properties }) => properties.route.time);

/** How far each bar reaches, as a part of its track. */
const bars = (page) =>
  page.locator(".bar").evaluateAll((tracks) =>
    tracks.map((track) => (track.lastChild.getBoundingClientRect().right - track.getBoundingClientRect().left) / track.getBoundingClientRect().width),
  );

pageTest("machines get routes and bars of time, and the balance evens them", async (page) => {
  await planRoutes(page, lawn());
  await page.getByText("Each robot's own figures").click();
  assert.equal(await page.getByLabel("Speed of quick").inputValue(), "3");
  await enter(page, "Swath of slow", "4");
  const answer = await answerOf(page);
  const [slow, quick] = answer.features.map(({ properties }) => properties.route);
  assertNear(quick.time, quick.length / 3, 1e-6);
  assertNear(answer.route_summary.floor_time, (90 * 60) / (4 * 1 + 5 * 3), 1);
  assert.equal(await page.locator("path.route").count(), 2);
  const [long, short] = await bars(page);
  assertNear(long, 1, 0.01);
  assertNear(short, quick.time / slow.time, 0.01);
  const [, minutes, seconds] = /^slow(\d+) min (\d+) s$/.exec(await page.locator("#times li").first().textContent());
  assertNear(60 * minutes + Number(seconds), slow.time, 0.5);

  await page.locator("#route-settings").getByLabel("Time").check();
  await settled(page);
  assert.ok(Math.max(...timesOf(await answerOf(page))) < 0.6 * slow.time);
  assert.ok(Math.min(...(await bars(page))) > 2 * short);

  await page.mouse.move(...(await centreOf(page.locator(".pin[title=slow]"))));
  await page.mouse.down();
  await page.mouse.move(...(await nearMiddle(page, -200, 0)), { steps: 2 });
  await page.locator("#player[inert]").waitFor();
  await page.getByLabel("Plan routes").evaluate((box) => box.click());
  await page.mouse.up();
  await settled(page);
  assert.equal(await page.locator("path.route, #player:visible").count(), 0);
  assertNear(distance(await centreOf(page.locator("path.enclosed")), await nearMiddle(page, 0, 0)), 0, 15);
});

pageTest("the mission plays the times of its legs, with its stops", async (page) => {
  await planRoutes(page, lawn([{ role: "zone", effort: 3 }, box(-1, -1, 92, 31)]));
  await enter(page, "U-turn", "10");
  await enter(page, "Service", "2");
  await enter(page, "Endurance", "12");
  const answer = await answerOf(page);
  const { sorties, legs } = answer.features[0].properties.route;
  assert.ok(sorties.length > 1 && sorties.every((sortie) => sortie.time <= 12 * 60));
  assert.equal(await page.locator(".bar").first().locator(".service").count(), sorties.length - 1);

  const [home, other] = [await centreOf(page.locator(".pin[title=slow]")), await centreOf(page.locator(".pin[title=quick]"))];
  const scale = (other[0] - home[0]) / 80;
  const slowAt = async (time) => {
    await page.locator("#time").fill(String(Number((time / answer.route_summary.finish_time).toFixed(8))));

    // Before the mission is under way, only the pin shows the robot. A first leg with no turn before it begins then.
    const mover = page.locator(".mover").first();
    assert.equal(await mover.isVisible(), time > 0);
    const [x, y] = await centreOf(time > 0 ? mover : page.locator(".pin[title=slow]"));
    return [5 + (x - home[0]) / scale, 5 - (y - home[1]) / scale];
  };

  assertNear(distance(await slowAt(0), [5, 5]), 0, 0.5);

  // The robot is at the ends of each leg at the stated times, and half way along it at half time.
  for (const { path, start_time: begin, time } of legs.slice(0, sorties[0].leg_count + 2)) {
    assertNear(distance(await slowAt(begin), path[0]), 0, 0.5);
    assertNear(distance(await slowAt(begin + time), path.at(-1)), 0, 0.5);
    const lengths = path.slice(1).map((to, index) => distance(path[index], to));
    let [step, left] = [0, lengths.reduce((sum, length) => sum + length) / 2];
    while (left > lengths[step]) left -= lengths[step++];
    const middle = path[step].map((from, axis) => from + ((path[step + 1][axis] - from) * left) / lengths[step]);
    assertNear(distance(await slowAt(begin + time / 2), middle), 0, 0.5);
  }
  assertNear(distance(await slowAt(sorties[0].time + 115), [5, 5]), 0, 0.3);
  assert.ok(distance(await slowAt(sorties[0].time + 150), [5, 5]) > 1);

  const before = await page.locator("#clock").textContent();
  await press(page, "Play");
  await page.locator("#clock", { hasNotText: before }).waitFor();
  await press(page, "Pause");
  assert.match(await page.locator("path.trail").first().getAttribute("d"), /L/);
});

pageTest("missions are downloaded with an altitude and their notices, and routes as files", async (page) => {
  await press(page, "Download");
  assert.ok(await page.getByRole("button", { name: "Routes as CSV" }).isDisabled());
  const offered = await page.locator("#downloads button").evaluateAll((items) => items.map((item) => item.value));
  const { paths } = await (await page.request.get(new URL("openapi.json", page.url()).href)).json();
  assert.deepEqual(offered.sort(), [...paths["/v1/partitions"].post.parameters.find(({ name }) => name === "format").schema.enum, "case"].sort());
  await page.keyboard.press("Escape");

  const field = [[{ role: "workspace" }, box(5, 52, 0.003, 0.002)], [{ role: "obstacle" }, box(5.001, 52.001, 0.0005, 0.0003)], [{ id: "drone" }, [5.0002, 52.0002]]];
  await planRoutes(page, { "lawn.geojson": collection({}, field) }, "20");
  assert.match((await download(page, "Routes as CSV")).text, /^drone,/m);

  await press(page, "Download");
  await press(page, "QGroundControl plans");
  await page.getByLabel("Altitude").fill("20000");
  await press(page, "Save");
  await page.locator("#export-notices .refused", { hasText: "altitude" }).waitFor();
  await page.getByLabel("Altitude").fill("37");
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  await page.locator("#export-notices").getByText(/clear of the obstacles' fences.*Settings/).waitFor();
  const { items } = JSON.parse(firstInZip(readFileSync(await file.path()))).mission;
  assert.ok(items.filter((item) => item.params[6] === 37).length > 10);
});

pageTest("a map's tracks and homes reach the service", async (page) => {
  const file = JSON.parse(lawn([{ id: "third", home: [45, 58] }, [45, 40]])["lawn.geojson"]);
  file.features.push({ type: "Feature", properties: { role: "track", width: 10 }, geometry: { type: "LineString", coordinates: [[0, 20], [90, 20]] } });
  await planRoutes(page, { "lawn.geojson": JSON.stringify(file) });
  const answer = await answerOf(page);

  assert.equal(await page.locator("path.track").count(), 1);
  assertNear(answer.route_summary.done_share, 10 / 60, 0.005);
  assert.deepEqual(answer.features[2].properties.route.legs.at(-1).path.at(-1), [45, 58]);
});
