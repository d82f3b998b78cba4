// A card's location scores, as bars.

import { json, messageOf, request } from "./api.js";
import { fill, h, notice } from "./dom.js";
import * as state from "./state.js";
import { bars, requestLine } from "./widgets.js";
import { distance, group } from "./words.js";

const RADII = [200, 500, 1500];
/** The choice outlasts the card. */
let radius = 500;

/**
 * It fills itself when the reply comes. If another card has taken its place by then, nobody sees that.
 * @param {LonLat} position
 */
export function scoresBlock([lon, lat]) {
  const asked = request("/v1/scores", { "point.lat": lat, "point.lon": lon });
  const title = h("h3", {}, "Location scores");
  const root = h("section", { class: "block" }, title, notice("loading", "Scoring…"));
  json(asked).then(
    (/** @type {Scores} */ scores) => {
      const chart = h("div");
      const buttons = RADII.map((metres) =>
        h("button", { type: "button", onclick: () => choose(metres) }, distance(metres)),
      );
      const choose = (/** @type {number} */ metres) => {
        radius = metres;
        buttons.forEach((button, at) => (button.ariaPressed = String(RADII[at] === metres)));
        fill(
          chart,
          bars(
            Object.entries(scores.scores).map(([name, row]) => ({
              ...group(name),
              value: row[metres] ?? 0,
              most: 99,
            })),
          ),
        );
      };
      choose(radius);
      fill(
        root,
        h(
          "div",
          { class: "split" },
          title,
          h("div", { class: "segments", role: "group", "aria-label": "Radius" }, ...buttons),
        ),
        chart,
        h("p", { class: "hint" }, `From 0 to 99, ranked within ${scores.city ?? "the region"}.`),
        stops(scores.transport),
        requestLine(asked),
      );
    },
    (error) => fill(root, title, notice("error", messageOf(error))),
  );
  return root;
}

/** @param {Scores["transport"]} transport */
function stops(transport) {
  const rows = transport
    .slice(0, 2)
    .map(({ gid, name, distance: metres }) =>
      h(
        "button",
        { type: "button", class: "row", onclick: () => state.set({ place: gid }, "push") },
        h("span", { class: "swatch", "--colour": `var(--${group("transport").colour})` }),
        h("span", { class: "what" }, name),
        h("span", { class: "hint" }, distance(metres)),
      ),
    );
  return (
    rows.length > 0 &&
    h("div", { class: "rows compact", role: "group", "aria-label": "Nearest transport" }, ...rows)
  );
}
