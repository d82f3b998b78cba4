// Layers, and moving the map under them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { AT_LANTERN, centre, drawn, open, serve } from "./support.js";

const vicus = await serve();

for (const { title, says, colour } of [
  { title: "Places", says: /Eating.*Shopping.*9 places in view/s, colour: "orange" },
  { title: "Heat map", says: /A\s+B\s+C\s+D\s+E/ },
  { title: "Grid", says: /1\+.*Places in each cell/s },
  { title: "Clusters", says: /\d clusters? in view/ },
  { title: "Gaps", says: /cafe without.*1 place in view/s, colour: "poor" },
]) {
  test(`the layer "${title}" is drawn, with a legend, until it is switched off`, async (t) => {
    const page = await open(t, `${vicus}/map?view=60.17,24.94,15&tab=layers`);
    const [toggle, legend] = [
      page.getByRole("switch", { name: title, exact: true }),
      page.getByRole("region", { name: `Legend: ${title}` }),
    ];
    await toggle.check();
    await legend.filter({ hasText: "." }).locator(".hint").waitFor();
    assert.match(await legend.innerText(), says);
    if (colour) await drawn(page, colour);
    await page.waitForURL(/layers=\w+/);
    await toggle.uncheck();
    await legend.waitFor({ state: "hidden" });
  });
}

test("a layer's place names itself under the pointer, and opens its card", async (t) => {
  const page = await open(t, `${vicus}/map?${AT_LANTERN}&layers=places&tab=layers`);
  await page.getByLabel("Category of places").selectOption("cafe");
  await page.getByText("categories=cafe").waitFor();
  await drawn(page, "orange");
  const { x, y } = await centre(page);
  await page.mouse.move(x, y);
  assert.equal(await page.locator("#tooltip").innerText(), "Lantern Café");
  await page.mouse.click(x, y);
  await page.getByRole("heading", { name: "Lantern Café" }).waitFor();
});

test("dragging asks for the new view alone, and a view too wide asks for nothing", async (t) => {
  const page = await open(t, `${vicus}/map?${AT_LANTERN}&layers=places`);
  await drawn(page, "orange");
  const { x, y } = await centre(page);
  const asked = page.waitForRequest(/\/v1\/map\/places/);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x - 200, y, { steps: 4 });
  await page.mouse.up();
  const rect = new URL((await asked).url()).searchParams;
  assert.ok(Number(rect.get("boundary.rect.max_lon")) - Number(rect.get("boundary.rect.min_lon")) < 0.03);
  await page.waitForURL(/view=60\.17000,24\.94429,16/);
  await page.mouse.wheel(0, 4000);
  await page.getByText("Zoom in to see this layer.").waitFor();
});
