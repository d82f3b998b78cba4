// A client written for Pelias, as its authors published it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { open, serve, site } from "./support.js";

test("pelias-leaflet-plugin finds a place from another site", async (t) => {
  const vicus = await serve();
  const client = await site((path) =>
    path.startsWith("/?") ? "leaflet.html" : path.includes("/dist/") ? `../node_modules${path}` : undefined,
  );
  const page = await open(t, `${client}/?url=${vicus}/v1`);
  await page.locator(".leaflet-pelias-input").pressSequentially("lantern");
  await page.locator(".leaflet-pelias-result", { hasText: "Lantern Café, Testby" }).click();
  await page.locator(".leaflet-popup", { hasText: "Lantern Café" }).waitFor();
  assert.equal(await page.title(), "60.17 24.94");
});
