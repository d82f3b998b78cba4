// Which part of the world the screen shows.

import { clamp, toLonLat, toWorld, worldMetres } from "./mercator.js";

const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 20;
const GLIDE_MS = 350;
const FIT_MARGIN = 72;

/** Fires `move` at every change. Its centre is the middle of the part of the screen that no panel covers. */
export class Camera extends EventTarget {
  x = 0.5;
  y = 0.5;
  /** The world is 256 × 2^zoom pixels wide. */
  zoom = 1;
  width = 0;
  height = 0;
  /** The part of the screen that no panel covers. */
  #open = { left: 0, top: 0, width: 0, height: 0 };
  /** @type {View | undefined} */
  #destination;
  #frame = 0;

  get scale() {
    return 256 * 2 ** this.zoom;
  }

  get metresPerPixel() {
    return worldMetres(this.y) / this.scale;
  }

  /** The centre, on the screen. */
  get middle() {
    return { x: this.#open.left + this.#open.width / 2, y: this.#open.top + this.#open.height / 2 };
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {{left: number, top: number, bottom: number}} covered
   */
  resize(width, height, { left, top, bottom }) {
    Object.assign(this, { width, height });
    this.#open = { left, top, width: width - left, height: height - top - bottom };
    this.dispatchEvent(new Event("move"));
  }

  /** @param {XY} point in the world */
  toScreen({ x, y }) {
    const { middle, scale } = this;
    return { x: middle.x + (x - this.x) * scale, y: middle.y + (y - this.y) * scale };
  }

  /** @param {XY} pixel */
  fromScreen({ x, y }) {
    const { middle, scale } = this;
    return { x: this.x + (x - middle.x) / scale, y: this.y + (y - middle.y) / scale };
  }

  /** @returns {Box} */
  box() {
    const [west, north] = toLonLat(this.fromScreen({ x: 0, y: 0 }));
    const [east, south] = toLonLat(this.fromScreen({ x: this.width, y: this.height }));
    return [west, south, east, north];
  }

  /** @param {View} view */
  jump(view) {
    cancelAnimationFrame(this.#frame);
    this.#destination = undefined;
    this.#show(view);
  }

  /** @param {View} to */
  glide(to) {
    const from = { x: this.x, y: this.y, zoom: this.zoom };
    const isFar =
      Math.hypot(to.x - from.x, to.y - from.y) * 256 * 2 ** Math.min(from.zoom, to.zoom) > 2 * this.width;
    if (isFar || matchMedia("(prefers-reduced-motion: reduce)").matches) return this.jump(to);
    cancelAnimationFrame(this.#frame);
    this.#destination = to;
    const start = performance.now();
    const step = () => {
      const eased = 1 - (1 - Math.min((performance.now() - start) / GLIDE_MS, 1)) ** 3;
      const zoom = from.zoom + (to.zoom - from.zoom) * eased;
      // The centre keeps pace with the view's width, so that the target does not swing off the screen.
      const share =
        Math.abs(to.zoom - from.zoom) < 0.01
          ? eased
          : (1 - 2 ** (from.zoom - zoom)) / (1 - 2 ** (from.zoom - to.zoom));
      this.#show({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share, zoom });
      if (eased < 1) this.#frame = requestAnimationFrame(step);
      else this.#destination = undefined;
    };
    step();
  }

  /** @param {XY} pixels */
  pan({ x, y }) {
    this.jump({ x: this.x - x / this.scale, y: this.y - y / this.scale, zoom: this.zoom });
  }

  /**
   * The view that is so many levels closer, with the same spot under the pixel.
   * @param {number} levels
   * @param {XY} pixel
   */
  zoomed(levels, pixel = this.middle) {
    const zoom = clamp((this.#destination ?? this).zoom + levels, LEAST_ZOOM, MOST_ZOOM);
    const [fixed, shrink] = [this.fromScreen(pixel), 2 ** (this.zoom - zoom)];
    return { x: fixed.x + (this.x - fixed.x) * shrink, y: fixed.y + (this.y - fixed.y) * shrink, zoom };
  }

  /**
   * The closest view of the whole box.
   * @param {Box} box
   */
  fitting([west, south, east, north], mostZoom = 17) {
    const [a, b] = [toWorld([west, north]), toWorld([east, south])];
    const room = (/** @type {number} */ side) => Math.max(side - 2 * FIT_MARGIN, side / 2);
    const scale = Math.min(
      room(this.#open.width) / Math.abs(b.x - a.x),
      room(this.#open.height) / Math.abs(b.y - a.y),
    );
    return {
      x: (a.x + b.x) / 2,
      y: (a.y + b.y) / 2,
      zoom: clamp(Math.log2(scale / 256), LEAST_ZOOM, mostZoom),
    };
  }

  /** @param {View} view */
  #show({ x, y, zoom }) {
    Object.assign(this, { x: clamp(x, 0, 1), y: clamp(y, 0, 1), zoom: clamp(zoom, LEAST_ZOOM, MOST_ZOOM) });
    this.dispatchEvent(new Event("move"));
  }
}
