// Drags the map of a running server about, and prints how long frames take and how large replies are.
//
//   node tests/pan.bench.js 'http://localhost:3100/map?view=48.86,2.35,13'...

import { chromium } from "playwright-core";

const STEPS = 300;

/** Resolves to the times between frames, until the pointer is let go. */
const watchFrames = () =>
  /** @type {Promise<number[]>} */ (
    new Promise((resolve) => {
      /** @type {number[]} */
      const times = [];
      const note = (/** @type {number} */ time) => times.push(time) && requestAnimationFrame(note);
      requestAnimationFrame(note);
      addEventListener("pointerup", () => resolve(times.slice(1).map((time, at) => time - (times[at] ?? 0))));
    })
  );

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
console.log("| View | Frames a second | 95th percentile, ms | Largest reply, kB |\n|---|---|---|---|");
for (const url of process.argv.slice(2)) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  let largest = 0;
  page.on(
    "response",
    (reply) => (largest = Math.max(largest, Number(reply.headers()["content-length"] ?? 0))),
  );
  await page.goto(url, { waitUntil: "networkidle" });
  await page.mouse.move(1200, 400);
  await page.mouse.down();
  const watched = page.evaluate(watchFrames);
  for (let step = 1; step <= STEPS; step++) {
    const angle = (4 * Math.PI * step) / STEPS;
    await page.mouse.move(830 + 370 * Math.cos(angle), 400 + 370 * Math.sin(angle));
  }
  await page.mouse.up();
  const gaps = (await watched).sort((a, b) => a - b);
  const figures = [
    (1000 * gaps.length) / gaps.reduce((sum, gap) => sum + gap),
    gaps[Math.floor(0.95 * gaps.length)] ?? 0,
    largest / 1000,
  ];
  console.log(`| ${new URL(url).search} | ${figures.map(Math.round).join(" | ")} |`);
  await page.close();
}
await browser.close();
