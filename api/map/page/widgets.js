// Small pieces that several views share.

import { commandFor } from "./api.js";
import { h, icon } from "./dom.js";
import { percent } from "./words.js";

/**
 * @param {string} title
 * @param {import("./dom.js").Child[]} children
 */
export function block(title, ...children) {
  return h("section", { class: "block" }, h("h3", {}, title), ...children);
}

/**
 * A name above a line of detail.
 * @param {string} name
 * @param {string} detail
 */
export function what(name, detail) {
  return h("span", { class: "what" }, h("strong", {}, name), detail && h("span", { class: "hint" }, detail));
}

/** A result that is less likely than this is worth checking. */
export const LIKELY = 0.9;

/**
 * A search's result shows its probability. A point's has only a confidence.
 * @param {{probability?: number, confidence?: number}} figures
 * @param {string | undefined} detail
 */
export function quality({ probability, confidence }, detail) {
  const share = probability ?? confidence;
  const title = probability === undefined ? "Confidence" : "Probability that this is the place meant";
  const figure =
    share !== undefined &&
    h(
      "strong",
      { title, "--colour": `var(--${share >= LIKELY ? "good" : share >= 0.6 ? "fair" : "poor"})` },
      // Rounding up to 100% would promise too much.
      percent(probability === undefined ? share : Math.min(share, 0.99)),
    );
  return h("span", { class: "quality" }, figure, detail);
}

/** @param {{label: string, value: number, most: number, colour: string}[]} rows */
export function bars(rows) {
  const cells = rows.flatMap(({ label, value, most, colour }) => [
    h("span", {}, label),
    h("span", {
      class: "bar",
      role: "meter",
      "aria-label": label,
      "aria-valuenow": String(value),
      "aria-valuemax": String(most),
      "--share": `${value && Math.max(1.5, (100 * value) / most)}%`,
      "--colour": `var(--${colour})`,
    }),
    h("span", {}, value.toLocaleString("en")),
  ]);
  return h("div", { class: "bars" }, ...cells);
}

/**
 * The request behind a view, and a button that copies it as a command.
 * @param {ApiRequest} request
 */
export function requestLine(request) {
  const label = h("span", { "aria-live": "polite" }, "Copy");
  const onclick = async () => {
    label.textContent = (await copy(commandFor(request))) ? "Copied" : "Not copied";
    setTimeout(() => (label.textContent = "Copy"), 1500);
  };
  return h(
    "div",
    { class: "request" },
    h("code", { title: request.url }, `${request.file ? "POST" : "GET"} ${request.url}`),
    h(
      "button",
      { type: "button", class: "quiet", title: "Copy the request as a curl command", onclick },
      icon("copy"),
      label,
    ),
  );
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page served over plain HTTP from another machine has no clipboard API.
    const field = document.body.appendChild(h("textarea", { class: "unseen" }, text));
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}
