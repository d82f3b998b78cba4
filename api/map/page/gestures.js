// Moves the camera by mouse, touch and keyboard.

/** A press that moves fewer pixels than this is a click. */
const SLOP = 5;
/** A click waits this long, in case it is half of a double click. */
const DOUBLE_CLICK_MS = 250;
const KEY_STEP = 90;

/** @type {Record<string, XY>} */
const ARROWS = {
  ArrowLeft: { x: KEY_STEP, y: 0 },
  ArrowRight: { x: -KEY_STEP, y: 0 },
  ArrowUp: { x: 0, y: KEY_STEP },
  ArrowDown: { x: 0, y: -KEY_STEP },
};

/**
 * @param {HTMLCanvasElement} canvas
 * @param {import("./camera.js").Camera} camera
 * @param {{click: (pixel: XY) => void, hover: (pixel: XY | undefined) => void}} on
 */
export function listen(canvas, camera, on) {
  /** @type {Map<number, XY>} */
  const pressed = new Map();
  let travelled = 0;
  let waiting = 0;
  const pixelOf = (/** @type {MouseEvent} */ event) => ({ x: event.offsetX, y: event.offsetY });

  /** The middle of the fingers, and how far apart they are. */
  const grip = () => {
    const [a = camera.middle, b = a] = pressed.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event));
    travelled = pressed.size > 1 ? Infinity : 0;
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return on.hover(pixelOf(event));
    const before = grip();
    pressed.set(event.pointerId, pixelOf(event));
    const now = grip();
    travelled += Math.hypot(now.x - before.x, now.y - before.y);
    canvas.classList.toggle("dragging", travelled > SLOP);
    on.hover(undefined);
    camera.pan({ x: now.x - before.x, y: now.y - before.y });
    if (before.span && now.span) camera.jump(camera.zoomed(Math.log2(now.span / before.span), now));
  });

  canvas.addEventListener("lostpointercapture", (event) => {
    pressed.delete(event.pointerId);
    canvas.classList.remove("dragging");
  });
  canvas.addEventListener("pointerleave", () => on.hover(undefined));

  canvas.addEventListener("click", (event) => {
    clearTimeout(waiting);
    const pixel = pixelOf(event);
    if (event.detail === 2) camera.glide(camera.zoomed(event.shiftKey ? -1 : 1, pixel));
    else if (travelled <= SLOP) waiting = window.setTimeout(() => on.click(pixel), DOUBLE_CLICK_MS);
  });

  const onWheel = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32);
    // A pinch on a trackpad comes as a wheel with the control key, in much smaller steps.
    camera.jump(camera.zoomed(-pixels / (event.ctrlKey ? 80 : 260), pixelOf(event)));
    on.hover(undefined);
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });

  canvas.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) camera.pan(arrow);
    else if ("+=-".includes(event.key)) camera.glide(camera.zoomed(event.key === "-" ? -1 : 1));
    else if (event.key === "Enter") on.click(camera.middle);
    else return;
    event.preventDefault();
  });
}
