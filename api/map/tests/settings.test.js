// What the server's settings change: keys and base tiles.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn, open, serve, site } from "./support.js";

test("the page asks for a key until it has one that works", async (t) => {
  const page = await open(t, `${await serve({ keys: ["right-key"] })}/map?text=lantern`);
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("button", { name: "Try again" }).click();
  for (const { key, reason } of [
    { key: "wrong-key", reason: "Enter one" },
    { key: "right-key", reason: "The key was refused" },
  ]) {
    await page.getByRole("dialog").getByText(reason).waitFor();
    await page.getByLabel("API key").fill(key);
    await page.getByRole("button", { name: "Use the key" }).click();
  }
  await page.getByRole("option", { name: "Lantern Café" }).waitFor();
  assert.ok(!page.url().includes("key"));
});

test("base tiles come from the settings' URL, with their credit", async (t) => {
  const tiles = await site(() => "../page/icon.svg");
  const page = await open(
    t,
    `${await serve({ tiles: { url: `${tiles}/{z}/{x}/{y}.svg`, attribution: "© Tile makers" } })}/map?view=0,0,2`,
  );
  await page.waitForFunction((url) => performance.getEntriesByName(url).length, `${tiles}/2/1/1.svg`);
  await page.getByText("© Tile makers").waitFor();
});

test("the records stand in for base tiles that do not load", async (t) => {
  const tiles = await site(() => undefined);
  const page = await open(t, `${await serve({ tiles: { url: `${tiles}/{z}/{x}/{y}.png` } })}/map`);
  await page.getByText("The base tiles did not load.").waitFor();
  await drawn(page, "map-place");
});
