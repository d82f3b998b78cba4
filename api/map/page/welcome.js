// What the panel shows before anything is asked: what the index holds, and what to try.

import { json, messageOf, request } from "./api.js";
import { byId, fill, h, icon, notice } from "./dom.js";
import { bars, block, requestLine } from "./widgets.js";
import { capitalised, count } from "./words.js";

const MOST_LAYERS = 5;

/** @type {[string, string, string][]} */
const HINTS = [
  ["search", "Type", " an address, a name or a category."],
  ["pin", "Click the map", " to see what is there."],
  ["file", "Drop a CSV", " of addresses to geocode it."],
];

/**
 * Waits for the catalog, offering to try again for as long as it fails.
 * @param {import("./camera.js").Camera} camera
 * @returns {Promise<Catalog & {opening: Box | null}>} with the part of the extent to open on
 */
export async function welcome(camera) {
  const [root, asked] = [byId("welcome", HTMLElement), request("/v1/catalog")];
  fill(root, notice("loading", "Opening the index…"));
  try {
    /** @type {[Catalog, {hubs: Hub[]}]} */
    const [catalog, { hubs }] = await Promise.all([
      json(asked),
      json(request("/v1/map/hubs")).catch(() => ({ hubs: [] })),
    ]);
    fill(
      root,
      ...summary(catalog),
      shortcuts(hubs, camera),
      catalog.total > 0 && hints(),
      requestLine(asked),
    );
    // One city's file has a record for its country too, which would make the city a speck.
    const town = hubs.find(({ records }) => hubs.length === 1 && records > 0.9 * catalog.total);
    return { ...catalog, opening: town?.bbox ?? catalog.extent };
  } catch (error) {
    const retry = h("button", { type: "button" }, "Try again");
    fill(root, h("div", { class: "block" }, notice("error", messageOf(error)), retry));
    await new Promise((resolve) => (retry.onclick = resolve));
    return welcome(camera);
  }
}

/**
 * @param {Hub[]} hubs
 * @param {import("./camera.js").Camera} camera
 */
function shortcuts(hubs, camera) {
  const buttons = hubs.map(({ name, bbox }) =>
    h("button", { type: "button", onclick: () => camera.glide(camera.fitting(bbox)) }, name),
  );
  return hubs.length > 0 && block("Go to", h("div", { class: "chips" }, ...buttons));
}

function hints() {
  const items = HINTS.map(([name, verb, rest]) =>
    h("li", {}, icon(name), h("span", {}, h("strong", {}, verb), rest)),
  );
  return h("div", { class: "block" }, h("ul", { class: "hints" }, ...items));
}

/** @param {Catalog} catalog */
function summary({ total, counts }) {
  if (total === 0)
    return [notice("empty", "The index is empty. Run “vicus import FILE”, then reload this page.")];
  /** @type {Map<string, number>} */
  const layers = new Map();
  for (const [layer, number] of Object.values(counts).flatMap(Object.entries))
    layers.set(layer, (layers.get(layer) ?? 0) + number);
  const largest = [...layers].sort((a, b) => b[1] - a[1]).slice(0, MOST_LAYERS);
  const origin = ` record${total === 1 ? "" : "s"} from ${count(Object.keys(counts).length, "source")}`;
  return [
    h(
      "div",
      { class: "block" },
      h("p", { class: "total" }, total.toLocaleString("en"), h("small", {}, origin)),
      bars(
        largest.map(([layer, value]) => ({
          label: capitalised(layer),
          value,
          most: total,
          colour: "accent",
        })),
      ),
    ),
  ];
}
