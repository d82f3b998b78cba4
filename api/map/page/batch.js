// Geocodes a dropped file, shows its doubtful rows, and saves the result.

import { Latest, json, messageOf, request, send } from "./api.js";
import { byId, fill, h, notice } from "./dom.js";
import { boxAround, toWorld } from "./mercator.js";
import * as state from "./state.js";
import { LIKELY, block, quality, requestLine, what } from "./widgets.js";
import { count } from "./words.js";

const MOST_LISTED = 200;

/** @typedef {{columns: string[], rows: string[][]}} Reply */
/** @typedef {{number: number, input: string, gid: string, label: string, at?: LonLat, confidence?: number, probability?: number, matchType: string, colour: string}} Row */

/** @param {import("./map.js").CanvasMap} map */
export function startBatch(map) {
  const [root, chooser, veil] = [
    byId("batch", HTMLElement),
    byId("file", HTMLInputElement),
    byId("drop-veil", HTMLElement),
  ];
  const latest = new Latest();

  /** @param {File | undefined} file */
  const geocode = (file) => {
    if (!file) return;
    state.set({ tab: "file" });
    map.show("file");
    fill(root, notice("loading", `Geocoding ${file.name}…`));
    latest.run(
      (signal) => json({ ...request("/v1/batch", { format: "json" }), file }, signal),
      (/** @type {Reply} */ reply) => {
        const rows = rowsOf(reply);
        const found = rows.flatMap(({ at, colour, label, gid }) =>
          at ? [{ at, colour, title: label, gid }] : [],
        );
        fill(root, ...report(file, rows, (at) => map.camera.glide({ ...toWorld(at), zoom: 17 })));
        map.show("file", { dots: found.map(({ at, ...dot }) => ({ ...toWorld(at), ...dot, radius: 6 })) });
        if (found.length) map.camera.glide(map.camera.fitting(boxAround(found.map(({ at }) => at))));
      },
      (message) => fill(root, notice("error", `${file.name}: ${message}`)),
    );
  };

  chooser.addEventListener("change", () => {
    geocode(chooser.files?.[0]);
    // So that choosing the same file again, once mended, is a change too.
    chooser.value = "";
  });
  const hasFile = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    veil.hidden = false;
  });
  addEventListener("dragleave", (event) => (veil.hidden ||= !event.relatedTarget));
  addEventListener("drop", (event) => {
    if (!hasFile(event)) return;
    event.preventDefault();
    veil.hidden = true;
    geocode(event.dataTransfer?.files[0]);
  });
}

/**
 * @param {Reply} reply
 * @returns {Row[]}
 */
function rowsOf({ columns, rows }) {
  return rows.map((cells, position) => {
    const result = (/** @type {string} */ name) => String(cells[columns.lastIndexOf(`result_${name}`)] ?? "");
    const [gid, matchType, confidence] = [result("gid"), result("match_type"), Number(result("confidence"))];
    const input = cells.slice(0, columns.lastIndexOf("result_gid")).filter(Boolean).join(", ");
    const row = { number: position + 1, input, gid, label: result("label"), matchType };
    if (!gid) return { ...row, matchType: "missed", colour: "poor" };
    const probability = result("probability") ? Number(result("probability")) : undefined;
    const colour = (probability ?? confidence) >= LIKELY ? "good" : "fair";
    return { ...row, at: [Number(result("lon")), Number(result("lat"))], confidence, probability, colour };
  });
}

/**
 * @param {File} file
 * @param {Row[]} rows
 * @param {(at: LonLat) => void} visit
 */
function report(file, rows, visit) {
  const asked = { ...request("/v1/batch"), file };
  const tally = Object.entries({ good: "likely", fair: "doubtful", poor: "missed" }).map(([colour, word]) =>
    h(
      "li",
      {},
      h(
        "strong",
        { "--colour": `var(--${colour})` },
        rows.filter((row) => row.colour === colour).length.toLocaleString("en"),
      ),
      ` ${word}`,
    ),
  );
  const doubtful = rows
    .filter((row) => row.colour !== "good")
    .sort((a, b) => (a.probability ?? a.confidence ?? 0) - (b.probability ?? b.confidence ?? 0));
  const listed = doubtful
    .slice(0, MOST_LISTED)
    .map(({ number, input, label, at, confidence, probability, matchType, colour }) =>
      h(
        at ? "button" : "div",
        { class: "row", onclick: at && (() => visit(at)) },
        h(
          "span",
          { class: "number", title: `Row ${number}`, "--colour": `var(--${colour})` },
          String(number),
        ),
        what(input || "(empty)", label || "Nothing found"),
        quality({ confidence, probability }, matchType),
      ),
    );
  const problem = h("div", { hidden: "" });
  const onclick = () =>
    save(asked, `${file.name.replace(/\.\w+$/, "")}-geocoded.csv`).catch((error) => {
      problem.hidden = false;
      fill(problem, notice("error", messageOf(error)));
    });
  const heading = h(
    "div",
    { class: "split" },
    h("div", { class: "heading" }, what(file.name, count(rows.length, "row"))),
    h("button", { class: "primary", onclick }, "Save the result"),
  );
  const rest =
    doubtful.length > listed.length &&
    h("p", { class: "hint" }, `The saved file has the other ${doubtful.length - listed.length}.`);
  return [
    h("div", { class: "block" }, heading, problem, h("ul", { class: "tally" }, ...tally)),
    block(
      "Rows to check",
      listed.length
        ? h("div", { class: "rows" }, ...listed)
        : notice("empty", "None: every row matched exactly."),
      rest,
    ),
    requestLine(asked),
  ];
}

/**
 * The server writes the file, so that it is the same as `vicus batch` gives, and as safe in a spreadsheet.
 * @param {ApiRequest} asked
 * @param {string} name
 */
async function save(asked, name) {
  const href = URL.createObjectURL(await (await send(asked)).blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
