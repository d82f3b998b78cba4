// Dropping a file of addresses.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { drawn, open, serve } from "./support.js";

const vicus = await serve();

test("a dropped file shows its doubtful rows, and its result can be saved", async (t) => {
  const page = await open(t, `${vicus}/map`);
  await page.getByText("11 records").waitFor();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(
      new File(['address\n"10 Mill Road, Testby"\n90 Mill Road\n<b>Nowhere</b>\n'], "stops.csv"),
    );
    return transfer;
  });
  await page.dispatchEvent("#map", "drop", { dataTransfer });
  assert.deepEqual((await page.locator(".tally").innerText()).split(/\s+/), [
    "1",
    "likely",
    "1",
    "doubtful",
    "1",
    "missed",
  ]);
  assert.match(
    (await page.locator("#batch .row").allInnerTexts()).join("|"),
    /^3\s+<b>Nowhere<\/b>.*missed\|2\s+90 Mill Road.*fallback$/s,
  );
  await drawn(page, "good");

  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save the result" }).click();
  const saved = await saving;
  assert.equal(saved.suggestedFilename(), "stops-geocoded.csv");
  assert.match(
    readFileSync(await saved.path(), "utf8"),
    /address,result_gid.*\n"10 Mill Road, Testby",town:address:10,/s,
  );
});

test("a bad file shows the server's message", async (t) => {
  const page = await open(t, `${vicus}/map?tab=file`);
  const buffer = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1]);
  const { message } = await (
    await fetch(`${vicus}/v1/batch?format=json`, { method: "POST", body: buffer })
  ).json();
  await page.getByText("Drop a CSV of addresses, or choose one").waitFor();
  await page.locator("#file").setInputFiles({ name: "photo.csv", mimeType: "text/csv", buffer });
  await page.getByRole("alert").getByText(`photo.csv: ${message}`).waitFor();
});
