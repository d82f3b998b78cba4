// Each layer's switch and legend. A layer asks again, for the view alone, whenever the map settles.

import { Latest, json } from "./api.js";
import { busy, byId, fill, h, notice } from "./dom.js";
import { LAYER_KINDS } from "./layer-kinds.js";
import * as state from "./state.js";
import { requestLine, what } from "./widgets.js";

/** @param {import("./map.js").CanvasMap} map */
export function startLayers(map) {
  for (const kind of LAYER_KINDS) startLayer(map, kind);
}

function switchedOn() {
  return state.get("layers").split(",").filter(Boolean);
}

/**
 * @param {import("./map.js").CanvasMap} map
 * @param {LayerKind<unknown, unknown>} kind
 */
function startLayer(map, kind) {
  const { name, title, choice } = kind;
  const onchange = () =>
    state.set({
      layers: [...switchedOn().filter((other) => other !== name), ...(toggle.checked ? [name] : [])].join(
        ",",
      ),
    });
  const toggle = h("input", { type: "checkbox", role: "switch", "aria-label": title, onchange });
  const select = h("select", {
    "aria-label": choice?.label,
    onchange: () => choice && state.set({ [choice.key]: select.value }),
  });
  const [status, content] = [h("div"), h("div", { class: "options" })];
  const options = h("div", { class: "options" }, choice && select, status);
  const legend = h(
    "section",
    { class: "legend", "aria-label": `Legend: ${title}` },
    h("h3", {}, title),
    content,
  );
  byId("layers", HTMLElement).append(
    h("div", { class: "block" }, h("label", { class: "switch" }, what(title, kind.about), toggle), options),
  );
  byId("legends", HTMLElement).append(legend);

  /**
   * The option in the address bar, or else the first.
   * @param {Record<string, number>} rect
   */
  const chosen = async (rect) => {
    if (!choice) return "";
    if (!select.length)
      fill(select, ...(await choice.options(rect)).map(({ value, label }) => h("option", { value }, label)));
    const wanted = state.get(choice.key);
    if (wanted && ![...select.options].some(({ value }) => value === wanted))
      select.append(h("option", { value: wanted }, wanted));
    return (select.value = wanted || (select.options[0]?.value ?? ""));
  };

  const latest = new Latest();
  let shown = "";
  const refresh = () => {
    const { camera } = map;
    const [west, south, east, north] = camera.box();
    const wanted = switchedOn().includes(name) ? `${camera.box()} ${choice && state.get(choice.key)}` : "";
    toggle.checked = Boolean(wanted);
    options.hidden = legend.hidden = !wanted;
    if (wanted === shown) return;
    shown = wanted;
    latest.cancel();
    if (!wanted) {
      fill(content);
      return map.show(name);
    }
    busy(content, "Loading…");
    const isTooWide = camera.metresPerPixel * Math.max(camera.width, camera.height) > kind.widestKm * 1000;
    const rect = {
      "boundary.rect.min_lon": west,
      "boundary.rect.min_lat": south,
      "boundary.rect.max_lon": east,
      "boundary.rect.max_lat": north,
    };
    latest.run(
      async (signal) => {
        if (isTooWide) return { drawn: { scene: {}, note: "Zoom in to see this layer." } };
        const value = await chosen(rect);
        const asked = kind.request(rect, value, camera.metresPerPixel);
        return { asked, drawn: kind.draw(await json(asked, signal), value) };
      },
      ({ asked, drawn }) => {
        map.show(name, drawn.scene);
        fill(content, ...legendOf(drawn));
        fill(status, asked && requestLine(asked));
      },
      (message) => {
        map.show(name);
        for (const root of [content, status]) fill(root, notice("error", message));
      },
    );
  };
  state.watch(choice ? ["layers", choice.key] : ["layers"], refresh);
  map.addEventListener("settle", refresh);
}

/** @param {Drawn} drawn */
function legendOf({ keys, ramp, note }) {
  /** @type {(kind: string, entries?: LegendEntry[]) => import("./dom.js").Child} */
  const list = (kind, entries) =>
    entries &&
    h(
      "ul",
      { class: kind },
      ...entries.map(({ label, colour }) =>
        h("li", {}, h("span", { class: "swatch", "--colour": `var(--${colour})` }), label),
      ),
    );
  return [list("keys", keys), list("ramp", ramp), h("p", { class: "hint" }, note)];
}
