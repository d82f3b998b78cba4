// Starts each part of the page.

import { startBatch } from "./batch.js";
import { startCard } from "./card.js";
import { startControls, startGround } from "./controls.js";
import { byId } from "./dom.js";
import { startLayers } from "./layers.js";
import { CanvasMap } from "./map.js";
import { startPanel } from "./panel.js";
import { Search } from "./search.js";
import * as state from "./state.js";
import { welcome } from "./welcome.js";

const map = new CanvasMap(byId("map", HTMLCanvasElement), byId("tooltip", HTMLElement), ([lon, lat], gid) => {
  const point = `${lat.toFixed(6)},${lon.toFixed(6)}`;
  state.set(gid ? { place: gid, tab: "" } : { point, text: "", place: "", tab: "" }, "push");
});

const catalog = await welcome(map.camera);
startPanel(map.camera);
startControls(map, catalog);
startCard(map, new Search(map));
startLayers(map);
startBatch(map);
await startGround(map, catalog.total);
