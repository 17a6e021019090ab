// Where a map lies on the globe, and how large things are there.

/** Each step gains a digit or more, as long as the place is within some hundred kilometres of the map. */
const INVERSE_STEPS = 12;

/** In widths of the grid. Farther out, the polynomial means nothing and the steps would overflow. */
const REACH = 20;

/** @param {number} degrees */
export const radians = (degrees) => (degrees * Math.PI) / 180;

/** The longitude, give or take whole turns, that is closest to another. @param {number} longitude @param {number} near */
export const unwrap = (longitude, near) => longitude - 360 * Math.round((longitude - near) / 360);

/** East and north, on the WGS 84 ellipsoid. @param {number} latitude @returns {Point} */
export function metresPerDegree(latitude) {
  const angle = radians(latitude);
  return [111_412.84 * Math.cos(angle) - 93.5 * Math.cos(3 * angle), 111_132.95 - 559.82 * Math.cos(2 * angle)];
}

/** The weights of Lagrange's polynomial through values at the knots. @param {number[]} knots @param {number} at */
const weightsAt = (knots, at) => knots.map((knot) => knots.reduce((weight, other) => (other === knot ? weight : (weight * (at - other)) / (knot - other)), 1));

/** The change in degrees for one unit along each axis. @param {Globe["toDegrees"]} toDegrees @param {Point} point */
function slopesAt(toDegrees, [x, y]) {
  const here = toDegrees([x, y]);
  return [toDegrees([x + 1, y]), toDegrees([x, y + 1])].map(([longitude, latitude]) => [longitude - here[0], latitude - here[1]]);
}

/** The service knows the map's projection, and gives a square grid of points in it. @param {ControlPoint[]} grid @returns {Globe} */
function throughPoints(grid) {
  const side = Math.sqrt(grid.length);
  const middle = grid[(grid.length - 1) / 2];
  const columns = grid.slice(0, side).map(({ map }) => map[0]);
  const rows = columns.map((_, row) => grid[row * side].map[1]);

  /** @type {Globe["toDegrees"]} */
  const toDegrees = ([x, y]) => {
    const [across, up] = [weightsAt(columns, x), weightsAt(rows, y)];
    let [longitude, latitude] = [0, 0];
    grid.forEach(({ wgs84 }, index) => {
      const weight = across[index % side] * up[Math.floor(index / side)];
      longitude += weight * unwrap(wgs84[0], middle.wgs84[0]);
      latitude += weight * wgs84[1];
    });
    return [longitude, latitude];
  };

  const [[a, b], [c, d]] = slopesAt(toDegrees, middle.map);
  const reach = REACH * (columns[side - 1] - columns[0]);
  /** @param {number} value @param {number} centre */
  const inReach = (value, centre) => Math.max(centre - reach, Math.min(centre + reach, value));

  /** @type {Globe["fromDegrees"]} */
  const fromDegrees = ([longitude, latitude]) => {
    let [x, y] = middle.map;
    for (let step = 0; step < INVERSE_STEPS; step++) {
      const reached = toDegrees([x, y]);
      const [east, north] = [unwrap(longitude - reached[0], 0), latitude - reached[1]];
      x = inReach(x + (east * d - north * c) / (a * d - b * c), middle.map[0]);
      y = inReach(y + (north * a - east * b) / (a * d - b * c), middle.map[1]);
    }
    return [x, y];
  };
  return { toDegrees, fromDegrees };
}

/** @param {CaseFile} file @returns {Globe | null} */
export function globeOf({ frame, control_points: grid }) {
  if (frame === "wgs84") return { toDegrees: (point) => point, fromDegrees: ([longitude, latitude]) => [unwrap(longitude, 0), latitude] };
  return grid ? throughPoints(grid) : null;
}

/** The metres on the ground in one unit of a projected map. @param {Globe} globe @param {Point} point */
export function groundScaleAt({ toDegrees }, point) {
  const [[a, b], [c, d]] = slopesAt(toDegrees, point);
  const [east, north] = metresPerDegree(toDegrees(point)[1]);
  return Math.sqrt(Math.abs(a * d - b * c) * east * north);
}
