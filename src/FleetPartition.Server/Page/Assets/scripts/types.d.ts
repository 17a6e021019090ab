type Point = [x: number, y: number];

/** Closed rings, the outline first. */
type Polygon = Point[][];

type Ground = { type: "Polygon"; coordinates: Polygon } | { type: "MultiPolygon"; coordinates: Polygon[] };

interface Notice {
  code: string;
  message: string;
  place?: Point;
  /** The files that it is about, if they are not the map's. */
  upload?: Upload;
}

interface Robot {
  /** Stays the same when the robot is renamed, and picks its colour. */
  key: number;
  id: string;
  capacity: number;
  start: Point | null;
  /** Its machine's figures, in metres and seconds, and whatever else the service gave. */
  attributes: Record<string, number | string>;
}

interface Figure {
  attribute: string;
  parameter: string;
  title: string;
  unit: string;
  /** What holds if neither the robot nor the fleet gives it. */
  fallback: string;
}

interface Parcel {
  name?: string;
  layer?: string;
  polygons: Polygon[];
}

interface ControlPoint {
  map: Point;
  wgs84: Point;
}

/** The way between a map's coordinates and longitude and latitude. */
interface Globe {
  toDegrees(point: Point): Point;
  fromDegrees(degrees: Point): Point;
}

interface Zone {
  key: number;
  effort: number;
  polygons: Polygon[];
}

/** The members of a case that the page only hands back. */
interface Header {
  frame: "planar" | "wgs84";
  crs?: unknown;
  grid?: unknown;
}

/** What is being edited. It is never changed in place, so that an old one can be restored. */
interface Problem {
  header: Header;
  globe: Globe | null;
  /** The size of the unit of lengths, if it is known. */
  metresPerUnit: number | null;
  /** Two corners of what a map with no ground shows. */
  sheet: Point[];
  parcels: Parcel[];
  picked: Parcel[];
  /** The polygons of the picked parcels, or of all. */
  areas: Polygon[];
  obstacles: Polygon[];
  zones: Zone[];
  /** Lines along which the ground is finished. The page shows them, and hands them back as they came. */
  tracks: { width: number; line: Point[] }[];
  robots: Robot[];
  previous: { robotId: string; polygons: Polygon[] }[];
}

interface CaseFeature {
  type: "Feature";
  properties: { role?: string; effort?: number; width?: number; robot_id?: string; id?: string; capacity?: number };
  geometry: Ground | { type: "Point"; coordinates: Point } | { type: "LineString"; coordinates: Point[] } | null;
}

interface CaseFile extends Header {
  parcels?: { name?: string; layer?: string; first_polygon: number; polygon_count: number }[];
  metres_per_unit?: number;
  control_points?: ControlPoint[];
  notices: Notice[];
  features: CaseFeature[];
}

interface RegionFacts {
  robot_id: string;
  start: Point;
  area: number;
  share: number;
  neighbours: { robot_id: string }[];
  reachable_share?: number;
  outline?: Ground;
  approach?: { entry: Point; path: Point[]; length: number };
  route?: {
    time: number;
    length: number;
    covered_share: number;
    sorties: { first_leg: number; leg_count: number; time: number }[];
    legs: { working: boolean; path: Point[]; start_time: number; time: number }[];
  };
}

/** A stretch of a route, with its times in seconds. */
interface Stretch {
  kind: "working" | "transit" | "service";
  begin: number;
  end: number;
}

interface Step extends Stretch {
  from: L.LatLng;
  to: L.LatLng;
}

interface Run extends Stretch {
  path: L.LatLng[];
}

interface Answer {
  area: number;
  border_length: number;
  worst_share_error: number;
  notices: Notice[];
  features: { properties: RegionFacts; geometry: Ground }[];
  route_summary?: { finish_time: number; floor_time: number; uncovered_area: number; out_of_reach?: Ground };
  hand_overs?: { from_robot_id: string; to_robot_id: string; work: number; geometry: Ground }[];
}

interface Colour {
  light: string;
  dark: string;
}

interface Region extends RegionFacts {
  polygons: Polygon[];
  colour: Colour;
  /** In metres, or 0 if not known. */
  swath: number;
}

interface Plan {
  answer: Answer;
  /** By the robots' keys. */
  regions: Map<number, Region>;
  /** Set when the plan shown is the result of a stored job. */
  jobId?: string;
}

interface ProblemDetails {
  detail: string;
  reason?: string;
  robotId?: string;
  place?: { x: number; y: number };
  choices?: string[];
  /** The files that could not be read. */
  upload?: Upload;
}

interface Job {
  id: string;
  state: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  progress: number;
  createTime: string;
  robotCount: number;
  vertexCount: number;
  error?: ProblemDetails;
}

/** Files to read as a map. */
interface Upload {
  files: File[];
  /** The API's parameters for reading. */
  options: { frame?: Header["frame"]; layer?: string; where?: string; corridorWidth?: string };
  /** The layers that the service has offered. */
  layers: string[];
}

/** Where the problem came from. Each map that is opened has a new one. */
interface Source {
  name: string;
  upload?: Upload;
  /** What reading the map had to say. It stays when other robots are loaded. */
  notices?: Notice[];
}

interface State {
  source: Source;
  /** What a click on the map does. */
  tool: "robot" | "ground" | "obstacle" | "zone" | "parcel";
  problem: Problem | null;
  /** What reading the map and its robots had to say. */
  notices: Notice[];
  plan: Plan | null;
  busy: boolean;
  /** Why the problem has no plan. The plan shown is then an old one. */
  refusal: ProblemDetails | null;
  /** Why something else, such as opening a file, failed. */
  mishap: ProblemDetails | null;
}

interface Projection {
  toMap(point: Point): L.LatLng;
  fromMap(place: L.LatLng): Point;
  /** Metres, or planar units, to one unit of the map. */
  lengthAt(place: L.LatLng): number;
  /** Set if tiles line up with the map. */
  world?: World;
}

/** The square of all tiles, from its north-west corner, in units of the map. */
interface World {
  corner: L.LatLng;
  side: number;
}

interface TileSource {
  url: string;
  attribution: string;
}
