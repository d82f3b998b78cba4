// What a view puts on the map, and how it is drawn and hit.

import { toWorld, worldMetres } from "./mercator.js";
import { FONT, colour } from "./theme.js";

/** Paths keep single-precision numbers, so each is stored relative to its first point, in these units. */
const PATH_UNITS = 2 ** 28;
const HIT_SLACK = 3;

/**
 * @param {Polygonal | {type: "LineString", coordinates: LonLat[]}} geometry
 * @param {Paint} paint
 * @returns {Shape}
 */
export function shape(geometry, paint) {
  const lines =
    geometry.type === "MultiPolygon"
      ? geometry.coordinates.flat()
      : geometry.type === "Polygon"
        ? geometry.coordinates
        : [geometry.coordinates];
  const origin = toWorld(lines[0]?.[0] ?? [0, 0]);
  const path = new Path2D();
  for (const line of lines) {
    line
      .map(toWorld)
      .forEach(({ x, y }, at) =>
        path[at ? "lineTo" : "moveTo"]((x - origin.x) * PATH_UNITS, (y - origin.y) * PATH_UNITS),
      );
  }
  return { ...paint, origin, path };
}

/**
 * @param {LonLat} centre
 * @param {number} metres
 * @param {Paint} paint
 * @returns {Shape}
 */
export function circle(centre, metres, paint) {
  const [origin, path] = [toWorld(centre), new Path2D()];
  path.arc(0, 0, (metres / worldMetres(origin.y)) * PATH_UNITS, 0, 2 * Math.PI);
  return { ...paint, origin, path };
}

/**
 * @param {Pen} context
 * @param {import("./camera.js").Camera} camera
 * @param {Shape[]} shapes
 */
export function drawShapes(context, camera, shapes) {
  const scale = camera.scale / PATH_UNITS;
  for (const { origin, path, colour: name, opacity, outline } of shapes) {
    const { x, y } = camera.toScreen(origin);
    context.save();
    context.transform(scale, 0, 0, scale, x, y);
    context.fillStyle = context.strokeStyle = colour(name);
    if (outline) {
      context.lineWidth = outline / scale;
      context.stroke(path);
    }
    context.globalAlpha = opacity;
    context.fill(path, "evenodd");
    context.restore();
  }
}

/**
 * Each look of dot is drawn once and then stamped, which is much quicker than thousands of arcs.
 * @type {Map<string, OffscreenCanvas>}
 */
const stamps = new Map();

/** @param {Dot} dot */
function stamp({ colour: name, radius, text = "" }) {
  const look = `${colour(name)} ${colour("surface")} ${radius} ${text} ${devicePixelRatio}`;
  let canvas = stamps.get(look);
  if (canvas) return canvas;
  const side = Math.ceil(2 * (radius + 2) * devicePixelRatio);
  stamps.set(look, (canvas = new OffscreenCanvas(side, side)));
  const context = canvas.getContext("2d");
  if (!context) return canvas;
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, side / 2, side / 2);
  context.arc(0, 0, radius, 0, 2 * Math.PI);
  Object.assign(context, {
    fillStyle: colour(name),
    strokeStyle: colour("surface"),
    lineWidth: Math.min(radius / 2.5, 4),
  });
  context.stroke();
  context.fill();
  Object.assign(context, { fillStyle: colour("on-accent"), font: `650 12px ${FONT}`, textAlign: "center" });
  context.fillText(text, 0, 4.3);
  return canvas;
}

/**
 * The first is drawn on top.
 * @param {Pen} context
 * @param {import("./camera.js").Camera} camera
 * @param {Dot[]} dots
 */
export function drawDots(context, camera, dots) {
  for (const dot of dots.toReversed()) {
    const { x, y } = camera.toScreen(dot);
    const image = stamp(dot);
    const side = image.width / devicePixelRatio;
    if (x > -side && y > -side && x < camera.width + side && y < camera.height + side) {
      context.drawImage(image, x - side / 2, y - side / 2, side, side);
    }
  }
}

/**
 * @param {import("./camera.js").Camera} camera
 * @param {Dot[]} dots
 * @param {XY} pixel
 */
export function dotAt(camera, dots, pixel) {
  const [{ x, y }, scale] = [camera.fromScreen(pixel), camera.scale];
  return dots.find((dot) => dot.title && Math.hypot(dot.x - x, dot.y - y) * scale <= dot.radius + HIT_SLACK);
}

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/**
 * @param {import("./camera.js").Camera} camera
 * @param {Shape[]} shapes
 * @param {XY} pixel
 */
export function shapeAt(camera, shapes, pixel) {
  const { x, y } = camera.fromScreen(pixel);
  const holds = (/** @type {Shape} */ { path, origin }) =>
    ruler?.isPointInPath(path, (x - origin.x) * PATH_UNITS, (y - origin.y) * PATH_UNITS, "evenodd");
  return shapes.findLast((shape) => shape.title && holds(shape));
}
