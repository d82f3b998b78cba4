// Names on the map. One that would overlap an earlier one is left out.

import { FONT, colour } from "./theme.js";

const MOST_SHOWN = 90;
const LONGEST = 32;

/** @type {Record<Label["style"], {font: string, colour: string, room: number}>} */
const STYLES = {
  strong: { font: "650 13px", colour: "text", room: 2 },
  marked: { font: "500 11.5px", colour: "text", room: 2 },
  area: { font: "600 13px", colour: "map-label", room: 22 },
  street: { font: "italic 400 11.5px", colour: "map-minor-label", room: 16 },
  place: { font: "400 11px", colour: "map-minor-label", room: 18 },
};

/**
 * @param {CanvasRenderingContext2D} context
 * @param {import("./camera.js").Camera} camera
 * @param {Label[]} labels the most important first
 * @param {Dot[]} obstacles
 */
export function drawLabels(context, camera, labels, obstacles) {
  const taken = obstacles.map((dot) => ({ ...camera.toScreen(dot), across: dot.radius, up: dot.radius }));
  const shown = new Set();
  Object.assign(context, {
    textAlign: "center",
    textBaseline: "middle",
    lineJoin: "round",
    lineWidth: 3,
    strokeStyle: colour("map"),
  });
  for (const label of labels) {
    const at = camera.toScreen(label);
    const [x, y] = [at.x, at.y + (label.below ?? 0)];
    if (x < 0 || y < 0 || x > camera.width || y > camera.height || shown.has(label.text)) continue;
    const style = STYLES[label.style];
    const text = label.text.length > LONGEST ? `${label.text.slice(0, LONGEST - 1)}…` : label.text;
    const font = `${style.font} ${FONT}`;
    const overlaps = (/** @type {number} */ across) =>
      taken.some(
        (other) =>
          Math.abs(other.x - x) < other.across + across + style.room &&
          Math.abs(other.y - y) < other.up + 7 + style.room / 2,
      );
    // Most labels fail on their centre alone, which spares measuring them.
    if (overlaps(0)) continue;
    context.font = font;
    const across = context.measureText(text).width / 2;
    if (overlaps(across)) continue;
    taken.push({ x, y, across, up: 7 });
    context.fillStyle = colour(style.colour);
    context.globalAlpha = 0.85;
    context.strokeText(text, x, y);
    context.globalAlpha = 1;
    context.fillText(text, x, y);
    if (shown.add(label.text).size === MOST_SHOWN) return;
  }
}
