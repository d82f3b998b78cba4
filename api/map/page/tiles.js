// Loads the tiles in view, a few at a time, and keeps a bounded number.

import { clamp } from "./mercator.js";

const AT_ONCE = 4;
const RETRY_MS = 5000;
/** How many levels up a loaded tile may be, to stand in for a missing one. */
const STAND_IN_LEVELS = 5;

/** @template T */
export class Tiles {
  /**
   * In order of last use.
   * @type {Map<string, T>}
   */
  #loaded = new Map();
  /**
   * Those under way, or lately failed.
   * @type {Set<string>}
   */
  #asked = new Set();
  #loading = 0;
  #source;

  /** @param {{pixels: number, deepest: number, load: (tile: TileId) => Promise<T>, done: (error?: unknown) => void}} source */
  constructor(source) {
    this.#source = source;
  }

  /**
   * What there is to draw now, and the square of the screen that each fills. Missing tiles are asked for.
   * @param {import("./camera.js").Camera} camera
   * @returns {Placed<T>[]}
   */
  inView(camera) {
    const z = clamp(Math.round(Math.log2(camera.scale / this.#source.pixels)), 0, this.#source.deepest);
    const wanted = covering(camera, z);
    const placed = wanted.flatMap((tile) => {
      for (let up = 0; up <= Math.min(z, STAND_IN_LEVELS); up++) {
        const id = { z: z - up, x: tile.x >> up, y: tile.y >> up };
        const content = this.#use(id);
        if (content)
          return [{ content, square: square(camera, id), slot: up ? square(camera, tile) : undefined }];
        if (up === 0) this.#ask(id);
      }
      return [];
    });
    for (const name of this.#loaded.keys()) {
      if (this.#loaded.size > 2 * wanted.length + 12) this.#loaded.delete(name);
    }
    return placed;
  }

  /** @param {TileId} tile */
  #use(tile) {
    const name = nameOf(tile);
    const content = this.#loaded.get(name);
    if (content && this.#loaded.delete(name)) this.#loaded.set(name, content);
    return content;
  }

  /** @param {TileId} tile */
  async #ask(tile) {
    const name = nameOf(tile);
    if (this.#loading >= AT_ONCE || this.#asked.has(name)) return;
    this.#asked.add(name);
    this.#loading++;
    let failure;
    try {
      this.#loaded.set(name, await this.#source.load(tile));
      this.#asked.delete(name);
    } catch (error) {
      failure = error;
      setTimeout(() => this.#asked.delete(name), RETRY_MS);
    }
    this.#loading--;
    this.#source.done(failure);
  }
}

/** @param {TileId} tile */
export function nameOf({ z, x, y }) {
  return `${z}/${x}/${y}`;
}

/**
 * The tiles of one zoom that the screen touches, those nearest the centre first.
 * @param {import("./camera.js").Camera} camera
 * @param {number} z
 */
function covering(camera, z) {
  const [from, to] = [
    camera.fromScreen({ x: 0, y: 0 }),
    camera.fromScreen({ x: camera.width, y: camera.height }),
  ];
  const index = (/** @type {number} */ share) => clamp(Math.floor(share * 2 ** z), 0, 2 ** z - 1);
  const tiles = [];
  for (let y = index(from.y); y <= index(to.y); y++) {
    for (let x = index(from.x); x <= index(to.x); x++) tiles.push({ z, x, y });
  }
  const away = (/** @type {XY} */ { x, y }) =>
    Math.hypot(x + 0.5 - camera.x * 2 ** z, y + 0.5 - camera.y * 2 ** z);
  return tiles.sort((a, b) => away(a) - away(b));
}

/**
 * @param {import("./camera.js").Camera} camera
 * @param {TileId} tile
 */
function square(camera, { z, x, y }) {
  return { ...camera.toScreen({ x: x / 2 ** z, y: y / 2 ** z }), side: camera.scale / 2 ** z };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Placed<unknown>} placed
 * @param {CanvasImageSource} image
 * @param {number} margin how far the image reaches past each edge of the tile, as a share of its side
 */
export function drawTile(context, { square: { x, y, side }, slot }, image, margin) {
  context.save();
  if (slot) {
    context.beginPath();
    context.rect(slot.x, slot.y, slot.side, slot.side);
    context.clip();
  }
  // Whole pixels leave no hairline between tiles, and are copied faster.
  const [left, top, size] = [x - margin * side, y - margin * side, side * (1 + 2 * margin)];
  context.drawImage(image, Math.floor(left), Math.floor(top), Math.ceil(size), Math.ceil(size));
  context.restore();
}
