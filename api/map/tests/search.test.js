// Searching, clicking the map, and a place's card.

import assert from "node:assert/strict";
import { test } from "node:test";
import { AT_LANTERN, PHONE, centre, drawn, open, serve } from "./support.js";

const vicus = await serve();

test("the page opens on the data, drawn from the records alone", async (t) => {
  const page = await open(t, `${vicus}/map`);
  await page.getByText("11 records from 1 source").waitFor();
  await page.waitForURL(/view=60\.170\d*,24\.940\d*,15\./);
  await drawn(page, "map-place");
  const asked = await page.evaluate(() =>
    performance.getEntriesByType("resource").map(({ name }) => new URL(name).origin),
  );
  assert.deepEqual(new Set(asked), new Set([vicus]));
});

test("typing suggests places near the view, and the keyboard opens one", async (t) => {
  const page = await open(t, `${vicus}/map?view=60.174,24.95,16`);
  await page.getByRole("combobox", { name: "Search" }).pressSequentially("café");
  await page.waitForURL(/text=caf%C3%A9/);
  await page.locator("#found:not([aria-busy])", { hasText: "text=caf%C3%A9" }).waitFor();
  assert.match(await page.getByRole("option").first().innerText(), /Harbour Café.*\d+%\s+exact/s);
  await drawn(page, "accent");
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await page.getByRole("heading", { name: "Harbour Café" }).waitFor();
  await page.goBack();
  await page.getByRole("option", { name: "Lonely Café" }).waitFor();
});

test("a link holds a search, and its request can be copied", async (t) => {
  const page = await open(t, `${vicus}/map?text=12+Mill+Road`, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const result = page.getByRole("option", { name: /12 Mill Road.*interpolated/ });
  await result.waitFor();
  await page.getByRole("button", { name: "Copy" }).click();
  await page.getByText("Copied").waitFor();
  const [, url = ""] = (await page.evaluate(() => navigator.clipboard.readText())).split("'");
  assert.equal((await (await fetch(url)).json()).features[0].properties.name, "12 Mill Road");
  await result.click();
  await page.getByRole("heading", { name: "12 Mill Road" }).waitFor();
});

test("a click on the map finds what is there", async (t) => {
  const page = await open(t, `${vicus}/map?${AT_LANTERN}`);
  await drawn(page, "map-place");
  const { x, y } = await centre(page);
  await page.mouse.click(x, y + 6);
  assert.match(await page.getByRole("option").first().innerText(), /Lantern Café.*\b7 m/s);
  assert.match(page.url(), /point=60\.1699\d+,24\.940/);
});

test("a card has the address, addenda, rules, partners and scores", async (t) => {
  const page = await open(t, `${vicus}/map?place=town:venue:1`);
  const card = page.getByRole("article");
  for (const text of ["2 Mill Road, 00100 Testby", "Ask for the window", "Quay Stop", "books: 1 here"])
    await card.getByText(text).waitFor();
  await card.getByRole("button", { name: /A cafe usually has .*books.* within 100\sm.*75%/ }).waitFor();
  await drawn(page, "blue");
  assert.equal(await card.getByRole("link").getAttribute("href"), "https://lantern.example/");
  await card.getByRole("button", { name: "Quay Stop" }).click();
  await card.getByRole("heading", { name: "Quay Stop" }).waitFor();
  const { scores } = await (await fetch(`${vicus}/v1/scores?point.lat=60.171&point.lon=24.942`)).json();
  assert.notEqual(scores.eating[200], scores.eating[1500]);
  for (const [label, radius] of Object.entries({ "200 m": 200, "1.5 km": 1500 })) {
    await card.getByRole("button", { name: label, exact: true }).click();
    assert.equal(
      await card.getByRole("meter", { name: "Eating" }).getAttribute("aria-valuenow"),
      `${scores.eating[radius]}`,
    );
  }
});

test("markup in a name or an addendum stays text", async (t) => {
  const page = await open(t, `${vicus}/map?text=marked`);
  await page.getByRole("option", { name: "Marked <img src=x onerror=alert(1)><b>Inn</b>" }).click();
  for (const text of ["<script>alert(2)</script>", "javascript:alert(3)"])
    await page.getByText(text).waitFor();
  assert.equal(await page.locator("#views").locator("img, b, script, a").count(), 0);
});

test("a slow reply never overwrites a newer one", async (t) => {
  const page = await open(t, `${vicus}/map`);
  // This fetch cannot be cancelled, as a reply that is already on its way cannot.
  await page.evaluate(() => {
    const real = fetch;
    window.fetch = async (url) => {
      const reply = await real(url);
      if (!String(url).includes("text=harbour")) return reply;
      const body = await reply.json();
      document.title = "held";
      await new Promise((resolve) => addEventListener("release", resolve));
      return Object.assign(reply, { json: async () => body });
    };
  });
  const box = page.getByRole("combobox", { name: "Search" });
  await box.fill("harbour");
  await page.waitForFunction(() => document.title === "held");
  await box.fill("orchard");
  await page.getByRole("option", { name: "Orchard Café" }).waitFor();
  await page.evaluate(() => dispatchEvent(new Event("release")));
  assert.match(await page.getByRole("option").first().innerText(), /Orchard Café/);
});

test("no match, a refused request and an unknown place each say so", async (t) => {
  const page = await open(t, `${vicus}/map?text=zzzzzz`);
  await page.getByText("Nothing matches “zzzzzz”").waitFor();
  await page.goto(`${vicus}/map?place=nonsense`);
  const { geocoding } = await (await fetch(`${vicus}/v1/place?ids=nonsense`)).json();
  await page.getByRole("alert").getByText(geocoding.errors[0]).waitFor();
  await page.goto(`${vicus}/map?place=town:venue:99&view=x&point=,&layers=nothing`);
  await page.getByText("No record has the id town:venue:99.").waitFor();
});

test("on a phone, in the dark, the results leave room for the map", async (t) => {
  const page = await open(t, `${vicus}/map`, { ...PHONE, colorScheme: "dark" });
  await page.getByRole("combobox", { name: "Search" }).fill("cafe");
  assert.ok(
    ((await page.getByRole("option").first().boundingBox())?.y ?? 800) < 200,
    "clear of the keyboard",
  );
  await page.getByRole("option").first().tap();
  await page.getByRole("meter").first().waitFor();
  const sheet = await page.locator("#sheet").boundingBox();
  assert.ok(sheet && sheet.y > 400 && sheet.width === 390, JSON.stringify(sheet));
  assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");
  await drawn(page, "accent");
});
