// The layers that can be switched on: what each asks for, and how its reply looks.

import { json, request } from "./api.js";
import { boxAround, clamp, toWorld } from "./mercator.js";
import { shape } from "./scene.js";
import { GROUPS, category, count, distance, group, oneOfEach, percent } from "./words.js";

const STEPS = [1, 2, 3, 4, 5];
const CLUSTER_COLOURS = ["blue", "pink", "teal", "orange", "purple", "green", "brown"];
/** The mean edge of an H3 cell at resolution 0. Each finer one is √7 times shorter. */
const H3_EDGE_M = 1_281_256;
const CELL_EDGE_PIXELS = 26;
/** How many of the first view's own categories are offered beside the groups. */
const COMMONEST = 30;

/**
 * The server's groups, the best known first.
 * @returns {Promise<Option[]>}
 */
async function groupOptions() {
  /** @type {{groups: string[]}} */
  const { groups } = await json(request("/v1/catalog"));
  const known = Object.keys(GROUPS).filter((name) => groups.includes(name));
  return [...new Set([...known, ...groups])].map((value) => ({ value, label: group(value).label }));
}

/** @type {LayerKind<{gid: string, name: string, groups: string[]}, Point>} */
const places = {
  name: "places",
  title: "Places",
  about: "Every place in view, coloured by category.",
  widestKm: 190,
  choice: {
    key: "category",
    label: "Category of places",
    async options(rect) {
      /** @type {Collection<Feature<{keyword: string}, null>>} */
      const { features } = await json(request("/v1/analysis/keywords", { ...rect, size: COMMONEST })).catch(
        () => ({ features: [] }),
      );
      const common = features.map(({ properties: { keyword } }) => ({
        value: keyword,
        label: category(keyword),
      }));
      const groups = await groupOptions();
      const others = common.filter(({ value }) => groups.every((other) => other.value !== value));
      return [{ value: "", label: "All categories" }, ...groups, ...others];
    },
  },
  request: (rect, chosen) => request("/v1/map/places", { ...rect, categories: chosen || undefined }),
  draw({ features, total = features.length }, chosen) {
    const known = Object.keys(GROUPS);
    const lookOf = (/** @type {string[]} */ groups) =>
      group(groups.includes(chosen) ? chosen : (known.find((name) => groups.includes(name)) ?? "other"));
    const radius = features.length > 1500 ? 3 : features.length > 300 ? 4 : 5;
    const dots = features.map(({ geometry, properties: { gid, name, groups } }) => ({
      ...toWorld(geometry.coordinates),
      ...lookOf(groups),
      radius,
      title: name,
      gid,
    }));
    const keys = [...known, "other"]
      .map(group)
      .filter(({ label }) => dots.some((dot) => dot.label === label));
    const note =
      total > dots.length
        ? `${dots.length.toLocaleString("en")} of ${count(total, "place")}. Zoom in for all.`
        : `${count(total, "place")} in view.`;
    return {
      scene: { dots: dots.sort((a, b) => Number(a.colour === "grey") - Number(b.colour === "grey")) },
      keys,
      note,
    };
  },
};

/** @type {LayerKind<{level: string}, Polygonal>} */
const heat = {
  name: "heat",
  title: "Heat map",
  about: "Where a category is densest, for its city.",
  widestKm: 190,
  choice: { key: "heat", label: "Category of the heat map", options: groupOptions },
  request: (rect, chosen) => request("/v1/heatmap", { category: chosen, ...rect }),
  draw({ features }, chosen) {
    const shapes = features.map(({ geometry }, at) =>
      shape(geometry, { colour: `heat-${at + 1}`, opacity: 0.2, outline: 1 }),
    );
    const ramp = features.map(({ properties }, at) => ({
      label: properties.level,
      colour: `heat-${at + 1}`,
    }));
    const { label } = group(chosen);
    if (!features.some(({ geometry }) => geometry.coordinates.length))
      return { scene: {}, note: `${label}: too little in view.` };
    return { scene: { shapes }, ramp, note: `${label}: E is the city’s peak.` };
  },
};

/** @type {LayerKind<{score: number}, Polygonal>} */
const grid = {
  name: "grid",
  title: "Grid",
  about: "Places counted in hexagons.",
  widestKm: 190,
  request(rect, _, metresPerPixel) {
    const h3 = clamp(
      Math.round(Math.log(H3_EDGE_M / (CELL_EDGE_PIXELS * metresPerPixel)) / Math.log(Math.sqrt(7))),
      0,
      15,
    );
    return request("/v1/analysis/grid", { h3, ...rect });
  },
  draw({ features }) {
    const most = features.reduce((most, { properties }) => Math.max(most, properties.score), 0);
    // Counts are skewed, so the steps are even on a log scale.
    const floors = [...new Set(STEPS.map((step) => Math.ceil(most ** ((step - 1) / STEPS.length))))];
    const shapes = features.map(({ geometry, properties: { score } }) =>
      shape(geometry, {
        colour: `count-${floors.findLastIndex((floor) => score >= floor) + 1}`,
        opacity: 0.66,
        outline: 0.6,
        title: count(score, "place"),
      }),
    );
    if (!most) return { scene: {}, note: "No places in view." };
    return {
      scene: { shapes },
      ramp: floors.map((floor, at) => ({ label: `${floor}+`, colour: `count-${at + 1}` })),
      note: "Places in each cell.",
    };
  },
};

/** @type {LayerKind<{name: string | null, size: number, keywords: string[]}, Polygonal>} */
const clusters = {
  name: "clusters",
  title: "Clusters",
  about: "Where places gather into districts.",
  widestKm: 60,
  request: (rect) => request("/v1/analysis/clusters", rect),
  draw({ features }) {
    const all = features
      .toSorted((a, b) => b.properties.size - a.properties.size)
      .map(({ geometry, properties: { name, size, keywords } }, at) => {
        const words = keywords.slice(0, 3).map(category);
        const [west, south, east, north] = boxAround(
          geometry.type === "Polygon" ? geometry.coordinates.flat() : geometry.coordinates.flat(2),
        );
        const [colour, label] = [
          CLUSTER_COLOURS[at % CLUSTER_COLOURS.length] ?? "blue",
          name ?? words[0] ?? `Cluster ${at + 1}`,
        ];
        const area = shape(geometry, {
          colour,
          opacity: 0.2,
          outline: 1.5,
          title: `${count(size, "place")}: ${words.join(", ")}`,
        });
        return { area, colour, label, middle: toWorld([(west + east) / 2, (south + north) / 2]) };
      });
    return {
      scene: {
        shapes: all.map(({ area }) => area),
        labels: all.map(({ middle, label }) => ({ ...middle, text: label, style: "strong" })),
      },
      keys: all.slice(0, 4),
      note: `${all.length > 4 ? "The largest of " : ""}${count(all.length, "cluster")} in view.`,
    };
  },
};

/** @type {LayerKind<{gid: string, name: string}, Point>} */
const gaps = {
  name: "gaps",
  title: "Gaps",
  about: "Places that lack a rule’s usual partner.",
  widestKm: 60,
  choice: {
    key: "rule",
    label: "Rule",
    async options() {
      /** @type {{parameters: {distance_m: number} | null, rules: Rule[]}} */
      const { parameters, rules } = await json(request("/v1/colocation", { size: 1000 }));
      if (!parameters) throw new Error("There are no rules yet. Run “vicus colocate” to mine them.");
      const broken = rules
        .filter((rule) => rule.conditional_probability < 1)
        .sort((a, b) => a.antecedent.length - b.antecedent.length);
      if (!broken.length) throw new Error("No rule has an exception, so there are no gaps.");
      return broken.slice(0, 100).map(({ antecedent, consequent, conditional_probability }) => ({
        value: `${antecedent.join(",")}>${consequent}`,
        label: `${antecedent.map(category).join(" + ")} → ${category(consequent)} (${percent(conditional_probability)} within ${distance(parameters.distance_m)})`,
      }));
    },
  },
  request(rect, chosen) {
    const [antecedent, consequent] = chosen.split(">");
    return request("/v1/colocation/gaps", { antecedent, consequent, ...rect });
  },
  draw({ features }, chosen) {
    const [antecedent = "", consequent = ""] = chosen.split(">");
    const dots = features.map(({ geometry, properties: { gid, name } }) => ({
      ...toWorld(geometry.coordinates),
      colour: "poor",
      radius: 7,
      text: "!",
      title: name,
      gid,
    }));
    const label = `${antecedent.split(",").map(category).join(" + ")} without ${oneOfEach([consequent])}`;
    return {
      scene: { dots },
      keys: [{ label, colour: "poor" }],
      note: `${count(dots.length, "place")} in view.`,
    };
  },
};

/** @type {LayerKind<unknown, unknown>[]} */
export const LAYER_KINDS = [places, heat, grid, clusters, gaps];
