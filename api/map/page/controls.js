// The map's furniture: its buttons, scale and ground, and its view in the address bar.

import { json, messageOf, request } from "./api.js";
import { Backdrop } from "./backdrop.js";
import { BaseTiles } from "./base-tiles.js";
import { byId } from "./dom.js";
import { toLonLat, toWorld } from "./mercator.js";
import * as state from "./state.js";
import { switchTheme } from "./theme.js";
import { distance } from "./words.js";

const LONGEST_SCALE = 90;
/** @type {Box} */
const WORLD = [-170, -55, 180, 75];

/**
 * @param {import("./map.js").CanvasMap} map
 * @param {{extent: Box | null, opening: Box | null}} boxes
 */
export function startControls(map, { extent, opening }) {
  const { camera } = map;

  byId("zoom-in", HTMLElement).onclick = () => camera.glide(camera.zoomed(1));
  byId("zoom-out", HTMLElement).onclick = () => camera.glide(camera.zoomed(-1));
  byId("fit", HTMLElement).onclick = () => camera.glide(camera.fitting(extent ?? WORLD));
  byId("theme", HTMLElement).onclick = switchTheme;

  const scale = byId("scale", HTMLElement);
  camera.addEventListener("move", () => {
    const most = camera.metresPerPixel * LONGEST_SCALE;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    scale.textContent = distance(metres);
    scale.style.setProperty("--length", `${Math.round(metres / camera.metresPerPixel)}px`);
  });

  let written = "never";
  state.watch(["view"], () => {
    const [lat = 0, lon = 0, zoom] = state.numbers("view", 3) ?? [];
    if (state.get("view") !== written)
      camera.jump(zoom === undefined ? camera.fitting(opening ?? WORLD) : { ...toWorld([lon, lat]), zoom });
  });
  map.addEventListener("settle", () => {
    const [lon, lat] = toLonLat(camera);
    written = `${lat.toFixed(5)},${lon.toFixed(5)},${camera.zoom.toFixed(2)}`;
    state.set({ view: written });
  });
}

/**
 * Base tiles if the settings name some and they can be reached, and else the records themselves.
 * @param {import("./map.js").CanvasMap} map
 * @param {number} records how many the index has
 */
export async function startGround(map, records) {
  const [credit, problem] = [byId("credit", HTMLElement), byId("backdrop-error", HTMLElement)];
  const backdrop = new Backdrop(records, (error) => {
    problem.textContent = error ? messageOf(error) : "";
    map.redraw();
  });
  /** @type {(ground: Ground, attribution: string) => void} */
  const use = (ground, attribution) => {
    [map.ground, credit.textContent] = [ground, attribution];
    map.redraw();
  };
  /** @type {{tiles: string | null, attribution: string}} */
  const { tiles, attribution } = await json(request("/map/settings.json"));
  if (!tiles) return use(backdrop, "");
  const on = {
    loaded: () => use(base, attribution),
    unreachable: () => use(backdrop, "The base tiles did not load."),
  };
  /** @type {Ground} */
  const base = new BaseTiles(tiles, on);
  use(base, attribution);
}
