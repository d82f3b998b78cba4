// One place: its address, hierarchy, categories and addenda.

import { Latest, json, request } from "./api.js";
import { byId, fill, h, icon, notice } from "./dom.js";
import { toWorld } from "./mercator.js";
import { Partners } from "./partners.js";
import { scoresBlock } from "./scores.js";
import { zoomFor } from "./search.js";
import * as state from "./state.js";
import { block, quality, requestLine } from "./widgets.js";
import { capitalised, category } from "./words.js";

const HIERARCHY = [
  "neighbourhood",
  "borough",
  "locality",
  "localadmin",
  "county",
  "macrocounty",
  "region",
  "macroregion",
  "dependency",
  "country",
  "continent",
];

/**
 * @param {import("./map.js").CanvasMap} map
 * @param {import("./search.js").Search} search
 */
export function startCard(map, search) {
  const [root, latest, partners] = [byId("card", HTMLElement), new Latest(), new Partners(map)];
  let keepView = Boolean(state.get("view"));

  state.watch(["place"], () => {
    const [gid, moveMap] = [state.get("place"), !keepView];
    keepView = false;
    latest.cancel();
    partners.clear();
    map.show("place");
    if (!gid) return fill(root);
    const asked = request("/v1/place", { ids: gid, categories: "" });
    const fail = (/** @type {string} */ message) =>
      fill(
        root,
        h("div", { class: "block" }, heading("Place", ""), notice("error", message)),
        requestLine(asked),
      );
    fill(root, notice("loading", "Loading the place…"));
    latest.run(
      async (signal) => {
        /** @type {Collection<Place>} */
        const {
          features: [stored],
        } = await json(asked, signal);
        // Only a search's result has a confidence and a match type.
        const result = await search.result(gid);
        const place = stored ?? result;
        return place && { ...place, properties: { ...result?.properties, ...place.properties } };
      },
      (place) => {
        if (!place) return fail(`No record has the id ${gid}.`);
        const [at, { name, addendum = {} }] = [toWorld(place.geometry.coordinates), place.properties];
        const rules = partners.block(place);
        fill(
          root,
          summary(place),
          rules,
          scoresBlock(place.geometry.coordinates),
          hierarchy(place),
          ...addenda(addendum),
          requestLine(asked),
        );
        map.show("place", {
          dots: [{ ...at, colour: "accent", radius: 10, text: "●" }],
          labels: [{ ...at, text: name, style: "strong", below: 24 }],
        });
        if (moveMap) reveal(map.camera, place);
      },
      fail,
    );
  });
}

/**
 * @param {import("./camera.js").Camera} camera
 * @param {Place} place
 */
function reveal(camera, place) {
  const [zoom, at] = [zoomFor(place), toWorld(place.geometry.coordinates)];
  camera.glide(
    place.bbox ? camera.fitting(place.bbox) : { ...at, zoom: zoom < 17 ? zoom : Math.max(zoom, camera.zoom) },
  );
}

/**
 * @param {string} name
 * @param {string} detail
 * @param {import("./dom.js").Child} [aside]
 */
function heading(name, detail, aside) {
  const back = h(
    "button",
    { type: "button", class: "quiet", "aria-label": "Back", onclick: () => state.set({ place: "" }, "push") },
    icon("back"),
  );
  return h(
    "div",
    { class: "heading" },
    back,
    h("div", { class: "what" }, h("h2", {}, name), h("p", { class: "hint" }, detail)),
    aside,
  );
}

/** @param {Place} place */
function summary({ properties }) {
  const {
    name,
    layer,
    housenumber,
    street,
    unit,
    postalcode,
    locality,
    match_type,
    category: tags = [],
  } = properties;
  const address = [[housenumber, street], [unit], [postalcode, locality]].map((words) =>
    words.filter(Boolean).join(" "),
  );
  // A tag's key is listed beside the tag, and says no more than it.
  const own = tags.filter((tag) => !tags.some((other) => other.startsWith(`${tag}:`)));
  const chips = [...new Set([layer, ...own.map(category)])].map((words) => h("li", {}, words));
  return h(
    "div",
    { class: "block" },
    heading(name, address.filter(Boolean).join(", "), quality(properties, match_type)),
    h("ul", { class: "chips", "aria-label": "Layer and categories" }, ...chips),
  );
}

/** @param {Place} place */
function hierarchy({
  properties,
  geometry: {
    coordinates: [lon, lat],
  },
}) {
  const parents = HIERARCHY.filter((level) => level in properties).map((level) => [level, properties[level]]);
  return block(
    "Where",
    facts(Object.fromEntries([...parents, ["position", `${lat}, ${lon}`], ["gid", properties.gid]])),
  );
}

/** @param {Record<string, unknown>} addendum */
function addenda(addendum) {
  const shown = Object.entries(addendum).filter(([namespace]) => namespace !== "colocation");
  const isTable = (/** @type {unknown} */ value) =>
    typeof value === "object" && value !== null && !Array.isArray(value);
  return shown.map(([namespace, value]) =>
    block(`Addendum: ${namespace}`, facts(isTable(value) ? Object(value) : { value })),
  );
}

/** @param {Record<string, unknown>} values */
function facts(values) {
  const cells = Object.entries(values).flatMap(([key, value]) => {
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const link =
      /^https?:\/\/\S+$/.test(text) &&
      h("a", { href: text, target: "_blank", rel: "noopener noreferrer" }, text);
    return [h("dt", {}, capitalised(key)), h("dd", {}, link || text)];
  });
  return h("dl", { class: "facts" }, ...cells);
}
