// Web Mercator, with the world as a unit square and y growing southwards.

const HIGHEST_LAT = 85.051128;
const EQUATOR_M = 2 * Math.PI * 6_371_000;

/**
 * @param {LonLat} position
 * @returns {XY}
 */
export function toWorld([lon, lat]) {
  const radians = (clamp(lat, -HIGHEST_LAT, HIGHEST_LAT) * Math.PI) / 180;
  return { x: (lon + 180) / 360, y: (1 - Math.asinh(Math.tan(radians)) / Math.PI) / 2 };
}

/**
 * @param {XY} point
 * @returns {LonLat}
 */
export function toLonLat({ x, y }) {
  return [
    clamp(x, 0, 1) * 360 - 180,
    (Math.atan(Math.sinh(Math.PI * (1 - 2 * clamp(y, 0, 1)))) * 180) / Math.PI,
  ];
}

/**
 * The metres that the square's side stands for at this height.
 * @param {number} y
 */
export function worldMetres(y) {
  return EQUATOR_M / Math.cosh(Math.PI * (1 - 2 * y));
}

/**
 * @param {LonLat[]} positions at least one
 * @returns {Box}
 */
export function boxAround(positions) {
  /** @type {Box} */
  const nothing = [180, 90, -180, -90];
  return positions.reduce(
    ([west, south, east, north], [lon, lat]) => [
      Math.min(west, lon),
      Math.min(south, lat),
      Math.max(east, lon),
      Math.max(north, lat),
    ],
    nothing,
  );
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
