// What the panel shows before anything is asked: what the index holds, and what to try.

import { json, messageOf, request } from "./api.js";
import { byId, fill, h, icon, notice } from "./dom.js";
import { bars, requestLine } from "./widgets.js";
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
 * @returns {Promise<Catalog>}
 */
export async function welcome() {
  const [root, asked] = [byId("welcome", HTMLElement), request("/v1/catalog")];
  root.hidden = false;
  fill(root, notice("loading", "Opening the index…"));
  try {
    /** @type {Catalog} */
    const catalog = await json(asked);
    fill(root, ...summary(catalog), requestLine(asked));
    return catalog;
  } catch (error) {
    const retry = h("button", { type: "button" }, "Try again");
    fill(root, h("div", { class: "block" }, notice("error", messageOf(error)), retry));
    await new Promise((resolve) => (retry.onclick = resolve));
    return welcome();
  }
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
  const hints = HINTS.map(([name, verb, rest]) =>
    h("li", {}, icon(name), h("span", {}, h("strong", {}, verb), rest)),
  );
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
    h("div", { class: "block" }, h("ul", { class: "hints" }, ...hints)),
  ];
}
