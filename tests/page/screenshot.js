// Retakes the pictures of docs/page.md from the Debug build, or from the program that FLEETPARTITION names.
import { fromRoot, settled, startBrowser, startService } from "./harness.js";

/** Made-up fields, far apart. */
function scatteredParcels() {
  const features = Array.from({ length: 10 }, (_, index) => {
    const [x, y] = [5 + 0.08 * ((index * 7) % 10), 52 + 0.04 * index];
    const ring = [0, 1, 2, 3, 4, 0].map((corner) => {
      const reach = 0.002 * (1.4 + 0.6 * Math.sin(index * 5 + corner * (index + 2)));
      return [x + 1.6 * reach * Math.cos(index + 1.25 * corner), y + reach * Math.sin(index + 1.25 * corner)];
    });
    return { type: "Feature", properties: { name: `Field ${"ABCDEFGHIJ"[index]}` }, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  return { name: "parcels.geojson", mimeType: "application/geo+json", buffer: Buffer.from(JSON.stringify({ type: "FeatureCollection", features })) };
}

const browser = await startBrowser();
const service = await startService();
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 820 }, deviceScaleFactor: 1.25 });
  await page.goto(service.url);
  await settled(page);
  await page.getByLabel("Plan routes").check();
  await page.locator("#route-settings").getByLabel("Time").check();
  for (const [label, value] of Object.entries({ Speed: "2.5", "U-turn": "8", Endurance: "25", Service: "5", Swath: "6" })) {
    await page.getByLabel(label, { exact: true }).fill(value);
  }
  await page.locator("h1").click();
  await settled(page);
  await page.locator("#time").fill("0.3");
  await page.screenshot({ path: fromRoot("docs/images/page.png") });

  await page.setViewportSize({ width: 1100, height: 600 });
  await page.locator("#files").setInputFiles(scatteredParcels());
  for (const name of ["Field B", "Field E"]) await page.getByLabel(name, { exact: true }).check();
  await page.screenshot({ path: fromRoot("docs/images/page-parcels.png") });
} finally {
  await browser.close();
  await service.stop();
}
