// The shapes that the page's modules share: the server's replies, then what is drawn.

type LonLat = [number, number];
/** West, south, east, north. */
type Box = [number, number, number, number];
type Point = { type: "Point"; coordinates: LonLat };
type Polygonal =
  { type: "Polygon"; coordinates: LonLat[][] } | { type: "MultiPolygon"; coordinates: LonLat[][][] };
type Feature<Properties, Geometry> = { properties: Properties; geometry: Geometry; bbox?: Box };
type Collection<F> = { features: F[]; total?: number };

/** A GET, or a POST of the file. */
type ApiRequest = { url: string; file?: File };

type Catalog = { total: number; counts: Record<string, Record<string, number>>; extent: Box | null };

type Hub = { name: string; bbox: Box; records: number };

type Place = Feature<
  {
    gid: string;
    name: string;
    layer: string;
    label?: string;
    housenumber?: string;
    street?: string;
    unit?: string;
    postalcode?: string;
    locality?: string;
    confidence?: number;
    probability?: number;
    match_type?: string;
    /** In kilometres. */
    distance?: number;
    category?: string[];
    addendum?: Record<string, unknown>;
    [other: string]: unknown;
  },
  Point
>;

type Rule = { antecedent: string[]; consequent: string; conditional_probability: number };
type Colocation = { distance_m: number; category: string; rules: Rule[] };

type Scores = {
  city: string | null;
  scores: Record<string, Record<number, number>>;
  transport: { gid: string; name: string; distance: number }[];
};

type BackdropTile = {
  side: number;
  classes: {
    class: "area" | "street" | "place" | "address";
    dots: number[];
    labels: { name: string; layer: string; lat: number; lon: number }[];
  }[];
};

/** A point of the world's unit square, or a pixel of the screen. */
type XY = { x: number; y: number };
type View = XY & { zoom: number };
type TileId = XY & { z: number };
type Square = XY & { side: number };
/** A tile that stands in for a missing descendant shows only within that one's `slot`. */
type Placed<T> = { content: T; square: Square; slot: Square | undefined };

type Pen = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Colours are the names of theme.css's variables. A title shows on hover. */
type Paint = { colour: string; opacity: number; outline?: number; title?: string };
type Shape = Paint & { origin: XY; path: Path2D };
type Dot = XY & { colour: string; radius: number; text?: string; title?: string; gid?: string };
type Label = XY & { text: string; style: "strong" | "marked" | "area" | "street" | "place"; below?: number };
type Scene = { shapes?: Shape[]; dots?: Dot[]; labels?: Label[] };

interface Ground {
  /** Returns the names that it would like shown. */
  draw(context: CanvasRenderingContext2D, camera: import("./page/camera.js").Camera): Label[];
}

type Option = { value: string; label: string };
type LegendEntry = { label: string; colour: string };
type Drawn = { scene: Scene; keys?: LegendEntry[]; ramp?: LegendEntry[]; note: string };

interface LayerKind<Properties, Geometry> {
  name: import("./page/map.js").SceneName;
  title: string;
  about: string;
  /** A wider view asks for nothing. */
  widestKm: number;
  choice?: {
    key: import("./page/state.js").Key;
    label: string;
    options(rect: Record<string, number>): Promise<Option[]>;
  };
  request(rect: Record<string, number>, chosen: string, metresPerPixel: number): ApiRequest;
  draw(reply: Collection<Feature<Properties, Geometry>>, chosen: string): Drawn;
}
