// A ground made of the indexed records themselves: each is a dot, on a patch of built-up land.

import { json, request } from "./api.js";
import { clamp, toWorld, worldMetres } from "./mercator.js";
import { colour } from "./theme.js";
import { Tiles, drawTile, nameOf } from "./tiles.js";

const PIXELS = 512;
/** Room round a tile for the dots and patches on its edge. */
const MARGIN = 32;
const PATCH_M = 40;
const PATCH_RESOLUTION = 0.5;

/** @typedef {{data: BackdropTile, id: TileId, labels: Label[], painted?: {look: string, patches: OffscreenCanvas, dots: OffscreenCanvas}}} Loaded */

/** @implements {Ground} */
export class Backdrop {
  /** @type {Tiles<Loaded>} */
  #tiles;

  /** The fewer the records, the larger each must be to be seen. */
  #leastRadius;

  /**
   * @param {number} records how many the index has
   * @param {(error?: unknown) => void} done called when a tile has come or failed
   */
  constructor(records, done) {
    this.#leastRadius = clamp(2.9 - 0.4 * Math.log10(records), 0.6, 2.6);
    this.#tiles = new Tiles({ pixels: PIXELS, deepest: 19, load, done });
  }

  /** @type {Ground["draw"]} */
  draw(context, camera) {
    drawLines(context, camera);
    const tiles = this.#tiles.inView(camera);
    for (const image of /** @type {const} */ (["patches", "dots"])) {
      for (const placed of tiles)
        drawTile(context, placed, painted(placed.content, this.#leastRadius)[image], MARGIN / PIXELS);
    }
    // Every tile's first name comes before any tile's second.
    const ranked = tiles.flatMap(({ content }) => content.labels.map((label, rank) => ({ label, rank })));
    const order = (/** @type {Label} */ { style }) => ["area", "street", "place"].indexOf(style);
    return ranked
      .sort((a, b) => order(a.label) - order(b.label) || a.rank - b.rank)
      .map(({ label }) => label);
  }
}

/**
 * @param {TileId} id
 * @returns {Promise<Loaded>}
 */
async function load(id) {
  /** @type {BackdropTile} */
  const data = await json(request("/v1/map/backdrop", { tile: nameOf(id) }));
  // Close up, the spot where a country's or a region's record happens to stand says nothing.
  const fits = (/** @type {string} */ layer) =>
    id.z < (layer === "country" ? 5 : layer === "region" ? 8 : Infinity);
  const labels = data.classes.flatMap(({ class: style, labels }) =>
    style === "address"
      ? []
      : labels
          .filter(({ layer }) => fits(layer))
          .map(({ name, lon, lat }) => ({
            ...toWorld([lon, lat]),
            text: name,
            style,
            below: style === "place" ? 10 : 0,
          })),
  );
  return { data, id, labels };
}

/**
 * @param {Loaded} tile
 * @param {number} leastRadius
 */
function painted(tile, leastRadius) {
  const look = colour("map");
  if (tile.painted?.look !== look) {
    const metresPerPixel = worldMetres((tile.id.y + 0.5) / 2 ** tile.id.z) / 2 ** tile.id.z / PIXELS;
    const patch = clamp(PATCH_M / metresPerPixel, 4 * leastRadius, MARGIN * 0.6);
    const dot = clamp(0.4 + 1.4 / Math.sqrt(metresPerPixel), leastRadius, 2.6);
    tile.painted = {
      look,
      patches: blurred(
        paint(tile.data, PATCH_RESOLUTION, patch, () => "map-built"),
        (patch / 7) * PATCH_RESOLUTION,
      ),
      dots: paint(tile.data, Math.min(devicePixelRatio, 2), dot, (name) => `map-${name}`),
    };
  }
  return tile.painted;
}

/**
 * @param {OffscreenCanvas} image
 * @param {number} pixels
 */
function blurred(image, pixels) {
  const canvas = new OffscreenCanvas(image.width, image.height);
  const context = canvas.getContext("2d");
  if (!context) return image;
  context.filter = `blur(${pixels}px)`;
  context.drawImage(image, 0, 0);
  return canvas;
}

/**
 * @param {BackdropTile} data
 * @param {number} resolution
 * @param {number} radius
 * @param {(name: string) => string} colourOf
 */
function paint({ side, classes }, resolution, radius, colourOf) {
  const size = classes.some(({ dots }) => dots.length) ? (PIXELS + 2 * MARGIN) * resolution : 1;
  const canvas = new OffscreenCanvas(size, size);
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) return canvas;
  context.setTransform(resolution, 0, 0, resolution, MARGIN * resolution, MARGIN * resolution);
  for (const { class: name, dots } of classes.toReversed()) {
    context.fillStyle = colour(colourOf(name));
    let cell = 0;
    for (const step of dots) {
      cell += step;
      const [x, y] = [
        (((cell % side) + 0.5) * PIXELS) / side,
        ((Math.floor(cell / side) + 0.5) * PIXELS) / side,
      ];
      // At this size a square looks round, and is several times quicker.
      if (radius * resolution < 1.3) {
        context.fillRect(x - radius * 0.9, y - radius * 0.9, radius * 1.8, radius * 1.8);
      } else {
        context.beginPath();
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      }
    }
  }
  return canvas;
}

/**
 * Faint lines, so that even an empty view is seen to move.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./camera.js").Camera} camera
 */
function drawLines(context, camera) {
  const gap = 96 * 2 ** (camera.zoom % 1);
  const origin = camera.toScreen({ x: 0, y: 0 });
  context.fillStyle = colour("map-lines");
  for (let x = origin.x % gap; x < camera.width; x += gap)
    context.fillRect(Math.round(x), 0, 1, camera.height);
  for (let y = origin.y % gap; y < camera.height; y += gap)
    context.fillRect(0, Math.round(y), camera.width, 1);
}
