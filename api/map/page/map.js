// A small canvas map: a ground, and the views' scenes above it.

import { Camera } from "./camera.js";
import { listen } from "./gestures.js";
import { drawLabels } from "./labels.js";
import { toLonLat } from "./mercator.js";
import { dotAt, drawDots, drawShapes, shapeAt } from "./scene.js";
import { Snapshot } from "./snapshot.js";
import { colour, theme } from "./theme.js";

const SETTLE_MS = 200;
/** Scenes by name, the topmost first. Markers are few, and a layer may hold thousands of things. */
const MARKERS = /** @type {const} */ (["place", "partners", "results"]);
const LAYERS = /** @type {const} */ (["file", "gaps", "places", "clusters", "heat", "grid"]);
const ORDER = [...MARKERS, ...LAYERS];

/** @typedef {typeof ORDER[number]} SceneName */

/** Fires `settle` when the view has stopped moving. */
export class CanvasMap extends EventTarget {
  camera = new Camera();
  /** @type {Ground | undefined} */
  ground;
  /** @type {Map<SceneName, Scene>} */
  #scenes = new Map();
  #layers = new Snapshot();
  #context;
  #isStale = false;
  #settling = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {HTMLElement} tooltip
   * @param {(position: LonLat, gid: string | undefined) => void} onClick
   */
  constructor(canvas, tooltip, onClick) {
    super();
    const context = canvas.getContext("2d", { alpha: false });
    if (!context) throw new Error("This browser cannot draw on a canvas.");
    this.#context = context;
    const { camera } = this;
    camera.addEventListener("move", () => {
      this.redraw();
      clearTimeout(this.#settling);
      this.#settling = window.setTimeout(() => this.dispatchEvent(new Event("settle")), SETTLE_MS);
    });
    const repaint = () => {
      this.#layers.discard();
      this.redraw();
    };
    theme.addEventListener("change", repaint);
    this.addEventListener("settle", repaint);
    listen(canvas, camera, {
      click: (pixel) =>
        onClick(toLonLat(camera.fromScreen(pixel)), dotAt(camera, this.#all("dots"), pixel)?.gid),
      hover: (pixel) => {
        const dot = pixel && dotAt(camera, this.#all("dots"), pixel);
        const title = (dot ?? (pixel && shapeAt(camera, this.#all("shapes"), pixel)))?.title;
        canvas.classList.toggle("pointing", Boolean(dot?.gid));
        Object.assign(tooltip, { hidden: !title, textContent: title });
        if (pixel) Object.assign(tooltip.style, { left: `${pixel.x}px`, top: `${pixel.y}px` });
      },
    });
  }

  /**
   * @param {SceneName} name
   * @param {Scene} scene nothing clears it
   */
  show(name, scene = {}) {
    this.#scenes.set(name, scene);
    if (LAYERS.some((layer) => layer === name)) this.#layers.discard();
    this.redraw();
  }

  redraw() {
    if (!this.#isStale) requestAnimationFrame(() => this.#draw());
    this.#isStale = true;
  }

  /**
   * Dots and labels come topmost first, and shapes in the order to paint them.
   * @template {keyof Scene} Part
   * @param {Part} part
   * @param {readonly SceneName[]} among
   */
  #all(part, among = ORDER) {
    const names = part === "shapes" ? among.toReversed() : among;
    return /** @type {Required<Scene>[Part]} */ (
      names.map((name) => this.#scenes.get(name)?.[part] ?? []).flat()
    );
  }

  #draw() {
    this.#isStale = false;
    const [context, camera] = [this.#context, this.camera];
    const [width, height] = [
      Math.round(camera.width * devicePixelRatio),
      Math.round(camera.height * devicePixelRatio),
    ];
    if (context.canvas.width !== width || context.canvas.height !== height)
      Object.assign(context.canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.fillStyle = colour("map");
    context.fillRect(0, 0, camera.width, camera.height);
    const groundLabels = this.ground?.draw(context, camera) ?? [];
    /** @type {(pen: Pen, names: readonly SceneName[]) => void} */
    const paint = (pen, names) => {
      drawShapes(pen, camera, this.#all("shapes", names));
      drawDots(pen, camera, this.#all("dots", names));
    };
    const hasLayers = LAYERS.some((name) => this.#scenes.get(name)?.dots ?? this.#scenes.get(name)?.shapes);
    if (hasLayers && width && height) this.#layers.draw(context, camera, (pen) => paint(pen, LAYERS));
    paint(context, MARKERS);
    drawLabels(context, camera, [...this.#all("labels"), ...groundLabels], this.#all("dots", MARKERS));
  }
}
