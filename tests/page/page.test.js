import assert from "node:assert/strict";
import { fromRoot, settled } from "./harness.js";
import { centreOf, download, drop, enter, HOSTILE, nearMiddle, opened, outlines, pageTest, press, shares, YARD } from "./steps.js";

pageTest("it opens on a divided example, and follows capacities and the method", async (page) => {
  assert.deepEqual(await shares(page), ["22.2%", "22.2%", "14.8%", "14.8%", "11.1%", "14.8%"]);
  await enter(page, "Capacity of tractor-1", "10.5");
  assert.equal((await shares(page))[0], "50.0%");
  const compact = await outlines(page);
  await page.getByLabel("Hert-Lumelsky").check();
  await settled(page);
  assert.equal((await outlines(page)).length, 6);
  assert.notDeepEqual(await outlines(page), compact);
});

pageTest("a dropped map takes robots by click, and is redrawn while one is dragged", async (page) => {
  await drop(page, YARD);
  await opened(page, "yard.wkt");
  for (const dx of [-300, 300]) await page.mouse.click(...(await nearMiddle(page, dx, 0)));
  await settled(page);
  assert.deepEqual(await shares(page), ["50.0%", "50.0%"]);

  const first = await outlines(page);
  await page.mouse.move(...(await centreOf(page.locator(".pin").last())));
  await page.mouse.down();
  await page.mouse.move(...(await nearMiddle(page, -300, -200)), { steps: 8 });
  await page.waitForFunction((old) => document.querySelector("path.region").getAttribute("d") !== old, first[0]);
  await page.mouse.up();
  await settled(page);
  assert.equal((await shares(page)).length, 2);

  await press(page, "Undo");
  await settled(page);
  assert.deepEqual(await outlines(page), first);
});

pageTest("an error is marked at its place", async (page) => {
  await drop(page, { ...YARD, "robots.csv": "id;x;y\nsound;5;5\nsunk;45;30" });
  await settled(page, "failed");
  assert.match(await page.getByRole("alert").textContent(), /sunk.*obstacle/);
  const [fault, pin] = [await centreOf(page.locator(".fault")), await centreOf(page.locator(".pin[title=sunk]"))];
  assert.ok(Math.hypot(fault[0] - pin[0], fault[1] - pin[1]) < 2);
  assert.equal(await page.locator(".at-fault input").first().inputValue(), "sunk");
});

pageTest("a file that cannot be read says why, and a map with no frame can be given one", async (page) => {
  await drop(page, { "notes.txt": "hello" });
  await page.getByRole("alert").getByText("not a map in a known format").waitFor();
  assert.equal((await shares(page)).length, 6);
  await drop(page, { "hall.json": '{"type":"Polygon","coordinates":[[[0,0],[200,0],[200,100],[0,100]]]}' });
  await press(page, "Read as planar");
  await opened(page, "hall.json");
  await press(page, "Add a robot");
  await settled(page);
  assert.equal(await page.locator("#total-area").textContent(), "20,000");
});

pageTest("hostile names stay text, on the page and in downloads", async (page) => {
  await drop(page, { [`${HOSTILE}.wkt`]: YARD["yard.wkt"], "robots.csv": `id,x,y\n${HOSTILE},-0.01,30\n../x,85,30` });
  await opened(page, HOSTILE);
  await settled(page);
  await page.locator(".label b", { hasText: HOSTILE }).waitFor();
  await page.locator("#notices", { hasText: HOSTILE }).waitFor();
  assert.match((await download(page, "SVG picture")).text, /&lt;img src=x/);
  const fields = await download(page, "Fields2Cover fields");
  assert.equal(fields.name, "plan-fields2cover.zip");
  assert.ok(fields.text.includes("img_src_x_onerror_alert_1.json") && !fields.text.includes("../x"));

  await press(page, "Put this plan in force");
  await enter(page, `Capacity of ${HOSTILE}`, "3");
  await page.locator("#hand-overs", { hasText: HOSTILE }).waitFor();
  await enter(page, `Capacity of ${HOSTILE}`, "0", "failed");
  await page.getByRole("alert").getByText(HOSTILE).waitFor();
  assert.equal(await page.locator("img").count(), 1);
});

pageTest("a ROS map keeps its grid for the masks", async (page) => {
  await page.locator("#files").setInputFiles(["office.png", "office.yaml", "office-robots.csv"].map((name) => fromRoot(`examples/maps/${name}`)));
  await opened(page, "office.yaml");
  await settled(page);
  assert.deepEqual(await shares(page), ["25.0%", "25.0%", "50.0%"]);
  const { grid } = JSON.parse((await download(page, "GeoJSON")).text);
  assert.deepEqual(grid, { width: 360, height: 240, resolution: 0.05, origin: [-9, -6], yaw: 0 });
  assert.equal((await download(page, "Nav2 keep-out masks")).name, "plan-nav2-keepout.zip");
});

pageTest("a shift is re-planned with finished ground and a robot gone", async (page) => {
  await press(page, "Put this plan in force");
  await page.getByLabel("Effort zone", { exact: true }).check();
  for (const [dx, dy] of [[-360, 40], [-150, 40], [-150, 170], [-360, 170], [-360, 40]]) await page.mouse.click(...(await nearMiddle(page, dx, dy)));
  await enter(page, "Effort of zone 1", "0");
  await press(page, "Remove mower-2");
  await settled(page);

  const answer = JSON.parse((await download(page, "GeoJSON")).text);
  assert.ok(answer.features.some(({ properties }) => properties.work < 0.9 * properties.area));
  assert.ok(answer.hand_overs.some((handOver) => handOver.from_robot_id === "mower-2"));
  assert.equal(await page.locator("#hand-overs tbody tr").count(), answer.hand_overs.length);
  assert.equal(await page.locator("path.hand-over").count(), answer.hand_overs.length);
});

pageTest("starts as hints, a robot's width and a margin reach the service", async (page) => {
  await press(page, "Examples");
  await press(page, "Warehouse");
  await opened(page, "warehouse");
  await drop(page, { "dock.csv": `x,y\n${[2, 3, 4, 5, 6].map((x) => `${x},2`).join("\n")}` });
  await page.getByLabel("Capacity of robot-5").waitFor();
  await page.getByLabel("As hints").check();
  await enter(page, "Robot width", "0.8");
  const whole = await page.locator("#total-area").textContent();
  await enter(page, "Safety margin", "0.3");
  assert.ok(parseFloat((await page.locator("#total-area").textContent()).replace(",", "")) < parseFloat(whole.replace(",", "")));
  assert.ok((await page.locator("path.approach").count()) >= 4);
  assert.match(await page.locator("#fleet").textContent(), /reaches [\d.]+%\stravels/);
});

pageTest("a saved job is listed, opened and deleted", async (page) => {
  await press(page, "Remove mower-3");
  await settled(page);
  await press(page, "Save as job");
  await page.locator("#jobs").getByText("succeeded").waitFor();
  await page.reload();
  await settled(page);
  await press(page, "Jobs");
  await press(page, "Open");
  await opened(page, "Job ");
  assert.equal(JSON.parse((await download(page, "GeoJSON")).text).features.length, 5);
  await press(page, "Jobs");
  await press(page, "Delete");
  await page.getByText("There are no jobs yet").waitFor();
});

pageTest("the keyboard alone adds, moves and removes a robot", async (page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.evaluate((wanted) => document.activeElement.matches(wanted), selector)); presses++) {
      assert.ok(presses < 40, `Tab never reaches ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#map");
  await page.keyboard.press("Enter");

  // The middle of the example is its pond.
  await settled(page, "failed");
  await tabTo(".pin[title=robot-7]");
  for (let steps = 0; steps < 3; steps++) await page.keyboard.press("Shift+ArrowDown");
  await settled(page);
  assert.equal((await shares(page)).length, 7);
  await page.keyboard.press("Delete");
  await settled(page);
  assert.equal((await shares(page)).length, 6);
});

pageTest("a tablet taps and drags, and nothing overflows", async (page) => {
  await page.touchscreen.tap(...(await nearMiddle(page, -200, 60)));
  await page.getByLabel("Capacity of robot-7").waitFor();
  await settled(page);
  const [x, y] = await centreOf(page.locator(".pin[title=robot-7]"));
  const touch = await page.context().newCDPSession(page);
  for (const [type, dx] of [["touchStart", 0], ["touchMove", 30], ["touchMove", 60], ["touchEnd"]]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: dx === undefined ? [] : [{ x: x + dx, y }] });
  }
  await settled(page);
  assert.ok(Math.abs((await centreOf(page.locator(".pin[title=robot-7]")))[0] - (x + 60)) < 3);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 820);
}, { device: { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true } });

const KEY = "a-key-for-the-page-test";
pageTest("a service with keys asks for one until it is right", async (page) => {
  for (const [prompt, key] of [["needs a key", "wrong"], ["does not know that key", KEY]]) {
    await page.getByText(prompt).waitFor();
    await page.locator("#key").fill(key);
    await page.keyboard.press("Enter");
  }
  await settled(page);
  await page.reload();
  await settled(page);
  assert.equal((await shares(page)).length, 6);
}, { environment: { FLEETPARTITION_API_KEYS: `operator:${KEY}` } });
