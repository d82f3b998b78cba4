// A real server on the test town, and a real browser to look at it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

const HERE = import.meta.dirname;
const VICUS = resolve(process.env.VICUS ?? join(HERE, "../../../target/debug/vicus"));

/** A view whose centre is the Lantern Café. */
export const AT_LANTERN = "view=60.17,24.94,16";
export const PHONE = { viewport: { width: 390, height: 800 }, isMobile: true, hasTouch: true };

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
/** @type {(() => unknown)[]} */
const cleanUps = [() => browser.close()];
after(async () => {
  for (const cleanUp of cleanUps.toReversed()) await cleanUp();
});

/**
 * Imports the town, mines its rules, and serves it until the tests end.
 * @param {object} vicus the `vicus` section of the settings
 * @returns {Promise<string>} the server's origin
 */
export async function serve(vicus = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "vicus-map-"));
  writeFileSync(join(cwd, "pelias.json"), JSON.stringify({ vicus }));
  const options = { cwd, env: { PELIAS_CONFIG: "pelias.json" } };
  for (const command of [["import", join(HERE, "places.csv")], ["colocate"]])
    execFileSync(VICUS, command, { ...options, stdio: "pipe" });
  const server = spawn(VICUS, ["serve", "--port", "0"], options);
  cleanUps.push(
    () => rmSync(cwd, { recursive: true }),
    () => server.kill(),
  );
  return new Promise((resolve, reject) => {
    let said = "";
    const hear = (/** @type {Buffer} */ text) => {
      const [, origin] = /(http:\S+)\/map/.exec((said += text)) ?? [];
      if (origin) resolve(origin);
    };
    for (const stream of [server.stdout, server.stderr]) stream.on("data", hear);
    server.on("exit", () => reject(new Error(said)));
  });
}

/**
 * Another site on this machine.
 * @param {(path: string) => string | undefined} fileFor the file to answer a path with, from this folder
 * @returns {Promise<string>} its origin
 */
export async function site(fileFor) {
  const types = new Map(
    Object.entries({ html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml" }),
  );
  const server = createServer((request, reply) => {
    const file = fileFor(request.url ?? "");
    reply.writeHead(file ? 200 : 404, {
      "content-type": types.get(file?.split(".").pop() ?? "") ?? "text/plain",
    });
    reply.end(file && readFileSync(join(HERE, file)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  cleanUps.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
}

/**
 * A page for one test, which fails if a script throws, breaks the security policy or opens a dialog.
 * @param {import("node:test").TestContext} test
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions} options
 */
export async function open(test, url, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1200, height: 800 },
    reducedMotion: "reduce",
    ...options,
  });
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(`a dialog said ${dialog.message()}`));
  page.on(
    "console",
    (message) => /Content.Security.Policy|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  return page;
}

/**
 * The pixel of a desktop page that the view's centre is at.
 * @param {import("playwright-core").Page} page
 */
export async function centre(page) {
  const [panel, screen] = [await page.locator("#panel").boundingBox(), page.viewportSize()];
  assert.ok(panel && screen);
  return { x: (panel.x + panel.width + screen.width) / 2, y: screen.height / 2 };
}

/**
 * Waits until the map has pixels of one of the theme's colours.
 * @param {import("playwright-core").Page} page
 * @param {string} name
 */
export async function drawn(page, name) {
  const hasColour = (/** @type {string} */ name) => {
    const probe = document.body.appendChild(document.createElement("span"));
    probe.style.color = `var(--${name})`;
    const [red = 0, green = 0, blue = 0] = getComputedStyle(probe).color.match(/\d+/g)?.map(Number) ?? [];
    probe.remove();
    const canvas = document.querySelector("canvas");
    const pixels = canvas?.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data.buffer;
    return (
      pixels && new Uint32Array(pixels).includes(((255 << 24) | (blue << 16) | (green << 8) | red) >>> 0)
    );
  };
  await page.waitForFunction(hasColour, name, { polling: 100 });
}
