// The list of results, and their pins on the map.

import { fill, h, notice } from "./dom.js";
import { toWorld } from "./mercator.js";
import * as state from "./state.js";
import { quality, requestLine, what } from "./widgets.js";
import { capitalised, distance } from "./words.js";

export class Results {
  /** @type {Place[]} */
  places = [];
  /** The position of the highlighted result, or -1. */
  active = -1;
  /** @type {Dot[]} */
  #others = [];
  #map;
  #root;
  #field;

  /**
   * @param {import("./map.js").CanvasMap} map
   * @param {HTMLElement} root
   * @param {HTMLInputElement} field the combo box that controls the list
   */
  constructor(map, root, field) {
    this.#map = map;
    this.#root = root;
    this.#field = field;
    state.watch(["place"], () => this.highlight(-1));
  }

  /**
   * @param {Place[]} places
   * @param {{request: ApiRequest, caption: string, none: string, point?: LonLat}} asked
   */
  show(places, { request, caption, none, point }) {
    const list = h(
      "ul",
      { class: "rows", id: "results", role: "listbox", "aria-label": caption },
      ...places.map((place, at) => this.#row(place, at)),
    );
    const content = places.length
      ? [h("h3", { class: "caption", role: "status" }, caption), list]
      : [notice("empty", none)];
    this.#replace(places, ...content, requestLine(request));
    this.#others = point ? [{ ...toWorld(point), colour: "text", radius: 5 }] : [];
    this.highlight(-1);
  }

  /** @param {import("./dom.js").Child[]} content what to show in place of a list */
  clear(...content) {
    this.#replace([], ...content);
    this.#others = [];
    this.highlight(-1);
  }

  /** @param {number} position */
  highlight(position) {
    this.active = position;
    this.#root
      .querySelectorAll("[role=option]")
      .forEach((row, at) => (row.ariaSelected = String(at === position)));
    if (position < 0) this.#field.removeAttribute("aria-activedescendant");
    else this.#field.setAttribute("aria-activedescendant", `result-${position}`);
    const isCardOpen = Boolean(state.get("place"));
    const pins = this.places.map(({ geometry, properties: { gid, label, name } }, at) => ({
      ...toWorld(geometry.coordinates),
      ...(isCardOpen
        ? { colour: "accent", radius: 4.5 }
        : { colour: at === position ? "text" : "accent", radius: 12, text: String(at + 1) }),
      title: label ?? name,
      gid,
    }));
    const top = pins.splice(Math.max(position, 0), 1);
    this.#map.show("results", { dots: [...this.#others, ...top, ...pins] });
  }

  /** @param {number} position */
  open(position) {
    state.set({ place: this.places[position]?.properties.gid ?? "" }, "push");
  }

  /**
   * @param {Place[]} places
   * @param {import("./dom.js").Child[]} content
   */
  #replace(places, ...content) {
    this.places = places;
    this.#field.ariaExpanded = String(places.length > 0);
    fill(this.#root, ...content);
  }

  /**
   * @param {Place} place
   * @param {number} position
   */
  #row({ properties }, position) {
    const { name, label = "", layer, housenumber, street, match_type, distance: kilometres } = properties;
    const context = label.startsWith(name) ? label.slice(name.length).replace(/^[,\s]+/, "") : label;
    // A chain's branches differ by little else.
    const address = street && !name.includes(street) && [housenumber, street].filter(Boolean).join(" ");
    const away = kilometres === undefined ? undefined : distance(kilometres * 1000);
    return h(
      "li",
      {
        class: "row",
        role: "option",
        id: `result-${position}`,
        onclick: () => this.open(position),
        onpointermove: () => this.highlight(position),
      },
      h("span", { class: "number" }, String(position + 1)),
      what(
        name,
        [capitalised(layer), [address, context].filter(Boolean).join(", ")].filter(Boolean).join(" · "),
      ),
      quality(properties, match_type ?? away),
    );
  }
}
