// The panel's tabs, and how much of the map it covers.

import { byId } from "./dom.js";
import * as state from "./state.js";

const TABS = ["search", "layers", "file"];
/** The share of a phone's height that layout.css gives the sheet at most. */
const SHEET_SHARE = 0.48;

const sheet = byId("sheet", HTMLElement);
const fold = byId("fold", HTMLElement);

/** @param {boolean} isFolded */
function setFolded(isFolded) {
  sheet.classList.toggle("folded", isFolded);
  fold.ariaExpanded = String(!isFolded);
}

/** @param {import("./camera.js").Camera} camera */
export function startPanel(camera) {
  const [canvas, panel] = [byId("map", HTMLElement), byId("panel", HTMLElement)];
  const measure = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const { right } = panel.getBoundingClientRect();
    // These ignore the panel's content, so that the map stays still as results come and go.
    const onPhone = {
      left: 0,
      top: byId("search-form", HTMLElement).getBoundingClientRect().bottom,
      bottom: height * SHEET_SHARE,
    };
    camera.resize(width, height, right < width ? { left: right, top: 0, bottom: 0 } : onPhone);
  };
  measure();
  new ResizeObserver(measure).observe(canvas);
  new ResizeObserver(() =>
    document.body.style.setProperty("--sheet-height", `${sheet.offsetHeight}px`),
  ).observe(sheet);

  fold.onclick = () => setFolded(!sheet.classList.contains("folded"));
  for (const button of sheet.querySelectorAll("[data-tab]")) {
    const tab = button.getAttribute("data-tab") ?? "";
    button.addEventListener("click", () => {
      state.set({ tab: tab === "search" ? "" : tab });
      setFolded(false);
    });
  }
  state.watch(["tab", "text", "point", "place"], () => {
    const tab = TABS.find((name) => name === state.get("tab")) ?? "search";
    for (const button of sheet.querySelectorAll("[data-tab]"))
      button.ariaCurrent = String(button.getAttribute("data-tab") === tab);
    for (const view of sheet.querySelectorAll("[data-view]"))
      view.toggleAttribute("hidden", view.getAttribute("data-view") !== tab);
    byId("welcome", HTMLElement).hidden = Boolean(
      state.get("text").trim() || state.get("point") || state.get("place"),
    );
    byId("found", HTMLElement).hidden = Boolean(state.get("place"));
    byId("card", HTMLElement).hidden = !state.get("place");
    byId("views", HTMLElement).scrollTop = 0;
    setFolded(false);
  });
}
