// A small canvas map: a ground, and the views' scenes above it.

import { Camera } from "./camera.js";
import { listen } from "./gestures.js";
import { drawLabels } from "./labels.js";
import { toLonLat } from "./mercator.js";
import { dotAt, drawDots, drawShapes, shapeAt } from "./scene.js";
import { colour, theme } from "./theme.js";

const SETTLE_MS = 200;
/** Names keep clear of the larger dots among this many at the top. */
const MOST_OBSTACLES = 60;
/** Scenes by name, the topmost first. */
const ORDER = /** @type {const} */ ([
  "place",
  "partners",
  "results",
  "file",
  "gaps",
  "places",
  "clusters",
  "heat",
  "grid",
]);

/** @typedef {typeof ORDER[number]} SceneName */

/** Fires `settle` when the view has stopped moving. */
export class CanvasMap extends EventTarget {
  camera = new Camera();
  /** @type {Ground | undefined} */
  ground;
  /** @type {Map<SceneName, Scene>} */
  #scenes = new Map();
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
    theme.addEventListener("change", () => this.redraw());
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
   */
  #all(part) {
    const names = part === "shapes" ? ORDER.toReversed() : ORDER;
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
    const dots = this.#all("dots");
    drawShapes(context, camera, this.#all("shapes"));
    drawDots(context, camera, dots);
    drawLabels(
      context,
      camera,
      [...this.#all("labels"), ...groundLabels],
      dots.slice(0, MOST_OBSTACLES).filter((dot) => dot.radius >= 6),
    );
  }
}
