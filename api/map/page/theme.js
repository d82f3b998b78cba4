// Light or dark, and the style sheet's colours for the canvas.

import { h } from "./dom.js";

const STORED = "vicus-theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const probe = document.body.appendChild(h("span", { hidden: "" }));
/** @type {Map<string, string>} */
const resolved = new Map();

/** Fires `change`. */
export const theme = new EventTarget();

export const FONT = getComputedStyle(document.body).fontFamily;

/** @param {string} name a variable of theme.css, without its dashes */
export function colour(name) {
  let value = resolved.get(name);
  if (value === undefined) {
    probe.style.color = `var(--${name})`;
    resolved.set(name, (value = getComputedStyle(probe).color));
  }
  return value;
}

export function isDark() {
  const chosen = localStorage.getItem(STORED);
  return chosen ? chosen === "dark" : prefersDark.matches;
}

/** Choosing what the system prefers goes back to following it. */
export function switchTheme() {
  if (isDark() === prefersDark.matches) localStorage.setItem(STORED, isDark() ? "light" : "dark");
  else localStorage.removeItem(STORED);
  apply();
}

function apply() {
  document.documentElement.dataset.theme = isDark() ? "dark" : "light";
  resolved.clear();
  theme.dispatchEvent(new Event("change"));
}

prefersDark.addEventListener("change", apply);
apply();
