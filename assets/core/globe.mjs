// Distances and flat positions from latitudes and longitudes. It needs no browser.
const EARTH_KM = 6371;
const NUDGES = 30;
const TOUCHING = 0.85; // of two radii: circles may overlap a little
const radians = (/** @type {number} */ degrees) => (degrees * Math.PI) / 180;

/** @typedef {{latitude: number, longitude: number}} Point */

/**
 * Along a great circle; NaN if a coordinate is missing.
 * @param {Point} from
 * @param {Point} to
 */
export function kilometres(from, to) {
  const [a, b, west, east] = [from.latitude, to.latitude, from.longitude, to.longitude].map((x) => radians(x ?? NaN));
  const haversine = Math.sin((b - a) / 2) ** 2 + Math.cos(a) * Math.cos(b) * Math.sin((east - west) / 2) ** 2;
  return 2 * EARTH_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/**
 * The points in a frame of `width` by `height`, north up and true in shape at their middle latitude.
 * @param {Point[]} points
 * @param {number} width
 * @param {number} height
 */
export function flattened(points, width, height) {
  const span = (/** @type {number[]} */ values) => Math.max(...values) - Math.min(...values);
  const middle = (/** @type {number[]} */ values) => (Math.max(...values) + Math.min(...values)) / 2;
  const latitudes = points.map(({ latitude }) => latitude);
  const longitudes = points.map(({ longitude }) => longitude);
  const eastward = longitudes.map((longitude) => (longitude + 360) % 360); // keeps Fiji whole across the date line
  const narrowing = Math.cos(radians(middle(latitudes)));
  const across = (span(eastward) < span(longitudes) ? eastward : longitudes).map((value) => value * narrowing);
  const scale = Math.min(width / (span(across) || 1e-9), height / (span(latitudes) || 1e-9));
  const [centreX, centreY] = [middle(across), middle(latitudes)];
  return across.map((x, at) => ({
    x: width / 2 + scale * (x - centreX),
    y: height / 2 - scale * (latitudes[at] - centreY),
  }));
}

/**
 * The circles, nudged until none hides another, as a province would its capital. Small ones give way to large.
 * @param {{x: number, y: number, r: number}[]} circles
 */
export function apart(circles) {
  const moved = circles.map((circle) => ({ ...circle }));
  for (let round = 0; round < NUDGES; round += 1) {
    moved.forEach((one, index) => {
      for (const other of moved.slice(index + 1)) {
        const overlap = TOUCHING * (one.r + other.r) - Math.hypot(other.x - one.x, other.y - one.y);
        if (overlap <= 0) continue;
        const angle = one.x === other.x && one.y === other.y ? index : Math.atan2(other.y - one.y, other.x - one.x);
        const [across, down] = [Math.cos(angle), Math.sin(angle)].map((part) => (part * overlap) / (one.r + other.r));
        Object.assign(one, { x: one.x - across * other.r, y: one.y - down * other.r });
        Object.assign(other, { x: other.x + across * one.r, y: other.y + down * one.r });
      }
    });
  }
  return moved;
}
