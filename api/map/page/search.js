// The search box and clicks on the map: what is asked, and when.

import { Latest, json, request } from "./api.js";
import { busy, byId, notice } from "./dom.js";
import { boxAround, toLonLat } from "./mercator.js";
import { Results } from "./results.js";
import * as state from "./state.js";
import { requestLine } from "./widgets.js";
import { count } from "./words.js";

const TYPING_PAUSE_MS = 70;
/** Further out, the view says little about where the user means. */
const LEAST_FOCUS_ZOOM = 4;

export class Search {
  #field = byId("search", HTMLInputElement);
  #root = byId("found", HTMLElement);
  #latest = new Latest();
  #map;
  #results;
  #isTyping = false;
  #isFirst = true;
  #pause = 0;
  #answered = Promise.resolve();

  /** @param {import("./map.js").CanvasMap} map */
  constructor(map) {
    this.#map = map;
    const field = this.#field;
    this.#results = new Results(map, this.#root, field);
    const typed = () => {
      this.#isTyping = true;
      state.set({ text: field.value, point: "", place: "", tab: "" });
      this.#isTyping = false;
    };
    // Whatever was typed while the page was loading counts.
    if (field.value && field === document.activeElement) typed();
    field.addEventListener("input", typed);
    field.addEventListener("keydown", (event) => this.#onKey(event));
    const hideKeyboard = () => matchMedia("(pointer: coarse)").matches && field.blur();
    // The box keeps the focus until the click is over, or a phone would move the list from under the finger.
    this.#root.addEventListener("mousedown", (event) => event.preventDefault());
    this.#root.addEventListener("click", hideKeyboard);
    byId("clear", HTMLElement).onclick = () => {
      field.value = "";
      typed();
      field.focus();
    };
    byId("search-form", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      hideKeyboard();
      if (this.#results.active >= 0) return this.#results.open(this.#results.active);
      state.set({ place: "", tab: "" });
      this.#ask({ moveMap: true });
    };
    state.watch(["text", "point"], () => this.#onChange());
  }

  /**
   * The result with this gid, once the current question has its answer.
   * @param {string} gid
   */
  async result(gid) {
    await this.#answered;
    return this.#results.places.find((place) => place.properties.gid === gid);
  }

  #onChange() {
    if (!this.#isTyping) this.#field.value = state.get("text");
    byId("clear", HTMLElement).hidden = !state.get("text") && !state.get("point");
    this.#latest.cancel();
    this.#results.highlight(-1);
    clearTimeout(this.#pause);
    if (this.#isTyping)
      this.#pause = window.setTimeout(() => this.#ask({ isPartial: true }), TYPING_PAUSE_MS);
    else this.#ask({ moveMap: this.#isFirst && !state.get("view") && !state.get("place") });
    this.#isFirst = false;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { places, active } = this.#results;
    if (event.isComposing) return;
    if (event.key === "Escape") state.set(state.get("place") ? { place: "" } : { text: "", point: "" });
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    state.set({ place: "", tab: "" });
    // The ring of positions has one more than the results: the box itself.
    const ring = places.length + 1;
    this.#results.highlight(((active + 1 + (event.key === "ArrowDown" ? 1 : ring - 1)) % ring) - 1);
    this.#root.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {{isPartial?: boolean, moveMap?: boolean}} how */
  #ask({ isPartial = false, moveMap = false }) {
    clearTimeout(this.#pause);
    const question = this.#question(isPartial);
    if (!question) return this.#results.clear();
    busy(this.#root, "Searching…");
    this.#answered = this.#latest.run(
      (signal) => json(question.request, signal),
      (/** @type {Collection<Place>} */ { features }) => {
        this.#results.show(features, {
          ...question,
          caption: `${count(features.length, "result")} ${question.about}`,
        });
        if (moveMap) this.#reveal(features);
      },
      (message) => this.#results.clear(notice("error", message), requestLine(question.request)),
    );
  }

  /** @param {boolean} isPartial */
  #question(isPartial) {
    const [text, [lat, lon] = []] = [state.get("text").trim(), state.numbers("point", 2)];
    if (lat !== undefined && lon !== undefined) {
      /** @type {LonLat} */
      const point = [lon, lat];
      const asked = request("/v1/reverse", { "point.lat": lat, "point.lon": lon, size: 6 });
      return {
        request: asked,
        point,
        about: `near ${lat}, ${lon}`,
        none: "Nothing is indexed near this point.",
      };
    }
    if (!text) return undefined;
    const { camera } = this.#map;
    const [focusLon, focusLat] = camera.zoom >= LEAST_FOCUS_ZOOM ? toLonLat(camera) : [];
    const params = {
      text,
      "focus.point.lat": focusLat,
      "focus.point.lon": focusLon,
      debug: isPartial ? "true" : undefined,
    };
    const none = `Nothing matches “${text}”. Try fewer words.`;
    return {
      request: request(isPartial ? "/v1/autocomplete" : "/v1/search", params),
      about: isPartial ? "so far" : "",
      none,
    };
  }

  /**
   * Shows the first result, and those as good that lie near it.
   * @param {Place[]} places
   */
  #reveal(places) {
    const [first] = places;
    if (!first) return;
    const [lon, lat] = first.geometry.coordinates;
    const rivals = places.filter(
      ({
        geometry: {
          coordinates: [x, y],
        },
        properties: { confidence = 0 },
      }) => confidence >= (first.properties.confidence ?? 0) && Math.hypot(x - lon, y - lat) < 0.2,
    );
    const { camera } = this.#map;
    camera.glide(
      camera.fitting(
        first.bbox ?? boxAround(rivals.map((place) => place.geometry.coordinates)),
        zoomFor(first),
      ),
    );
  }
}

/**
 * How close to look at a place that has no box of its own.
 * @param {Place} place
 */
export function zoomFor({ properties: { layer } }) {
  const zooms = {
    continent: 3,
    country: 5,
    macroregion: 6,
    region: 7,
    county: 9,
    localadmin: 12,
    locality: 12,
    borough: 13,
    postalcode: 14,
    neighbourhood: 15,
  };
  return new Map(Object.entries(zooms)).get(layer) ?? 17;
}
