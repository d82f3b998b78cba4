// A card's co-location rules in plain words, and the chosen rule's partners on the map.

import { Latest, json, request } from "./api.js";
import { fill, h, notice } from "./dom.js";
import { toWorld } from "./mercator.js";
import { circle, shape } from "./scene.js";
import { block } from "./widgets.js";
import { category, percent, sentence } from "./words.js";

const COLOURS = ["blue", "teal", "purple", "green"];
const MOST_PARTNERS = 20;

export class Partners {
  #map;
  #latest = new Latest();

  /** @param {import("./map.js").CanvasMap} map */
  constructor(map) {
    this.#map = map;
  }

  clear() {
    this.#latest.cancel();
    this.#map.show("partners");
  }

  /**
   * Nothing for a place without rules.
   * @param {Place} place
   */
  block(place) {
    const mined = /** @type {Colocation | undefined} */ (place.properties.addendum?.colocation);
    if (!Array.isArray(mined?.rules) || !mined.rules.every((rule) => Array.isArray(rule?.antecedent)))
      return undefined;
    const key = h("div");
    const buttons = mined.rules.map((rule) => {
      const onclick = () => {
        for (const other of buttons) other.ariaPressed = String(other === button);
        this.#show(place, mined, rule, key);
      };
      const button = h(
        "button",
        { type: "button", class: "row", onclick },
        h("span", { class: "what" }, sentence(rule, mined.distance_m)),
        h("span", { class: "hint" }, percent(rule.conditional_probability)),
      );
      return button;
    });
    buttons[0]?.click();
    return block("Often found together", h("div", { class: "rows compact" }, ...buttons), key);
  }

  /**
   * @param {Place} place
   * @param {Colocation} mined
   * @param {Rule} rule
   * @param {HTMLElement} key where to say what the colours mean
   */
  #show({ geometry: { coordinates: centre }, properties: { gid } }, mined, rule, key) {
    const others = [...rule.antecedent, rule.consequent].filter((name) => name !== mined.category);
    const near = {
      "point.lat": centre[1],
      "point.lon": centre[0],
      "boundary.circle.radius": mined.distance_m / 1000,
      size: MOST_PARTNERS,
    };
    /** @type {(name: string, at: number, signal: AbortSignal) => Promise<{name: string, colour: string, places: Place[]}>} */
    const load = async (name, at, signal) => {
      /** @type {Collection<Place>} */
      const { features } = await json(request("/v1/nearby", { ...near, categories: name }), signal);
      const isPartner = (/** @type {Place} */ { properties }) =>
        properties.gid !== gid && (properties.distance ?? 0) * 1000 <= mined.distance_m;
      return { name, colour: COLOURS[at % COLOURS.length] ?? "blue", places: features.filter(isPartner) };
    };
    this.#latest.run(
      (signal) => Promise.all(others.map((name, at) => load(name, at, signal))),
      (kinds) => {
        const all = kinds.flatMap(({ colour, places }) =>
          places.map(({ geometry, properties }) => ({ colour, at: geometry.coordinates, properties })),
        );
        const spokes = all.map(({ colour, at }) =>
          shape({ type: "LineString", coordinates: [centre, at] }, { colour, opacity: 0, outline: 1 }),
        );
        this.#map.show("partners", {
          shapes: [
            circle(centre, mined.distance_m, { colour: "accent", opacity: 0.07, outline: 1 }),
            ...spokes,
          ],
          dots: all.map(({ colour, at, properties }) => ({
            ...toWorld(at),
            colour,
            radius: 6,
            title: properties.name,
            gid: properties.gid,
          })),
          labels: all.map(({ at, properties }) => ({
            ...toWorld(at),
            text: properties.name,
            style: "marked",
            below: 16,
          })),
        });
        const chips = kinds.map(({ name, colour, places: { length } }) =>
          h(
            "li",
            {},
            h("span", { class: "swatch", "--colour": `var(--${colour})` }),
            `${category(name)}: ${length >= MOST_PARTNERS - 1 ? `nearest ${length}` : length} here`,
          ),
        );
        fill(key, h("ul", { class: "chips", "aria-label": "Partners on the map" }, ...chips));
      },
      (message) => fill(key, notice("error", message)),
    );
  }
}
