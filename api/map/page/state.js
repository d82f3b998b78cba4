// The page's state, which lives in the address bar.

/** @typedef {"text" | "point" | "place" | "tab" | "layers" | "category" | "heat" | "rule" | "view"} Key */

let current = new URLSearchParams(location.search);
/** @type {{keys: Key[], react: () => void}[]} */
const watchers = [];
let writing = 0;

/**
 * An absent key is an empty string.
 * @param {Key} key
 */
export function get(key) {
  return current.get(key) ?? "";
}

/**
 * @param {Partial<Record<Key, string>>} changes
 * @param {"replace" | "push"} entry with "push", the browser's Back button undoes the change
 */
export function set(changes, entry = "replace") {
  const next = new URLSearchParams(current);
  for (const [key, value] of Object.entries(changes)) {
    if (value) next.set(key, value);
    else next.delete(key);
  }
  if (String(next) === String(current)) return;
  clearTimeout(writing);
  if (entry === "push") {
    history.replaceState(null, "", address(current));
    history.pushState(null, "", address(next));
  } else {
    // Browsers limit how often a page may rewrite its address.
    writing = window.setTimeout(() => history.replaceState(null, "", address(current)), 150);
  }
  moveTo(next);
}

/**
 * Calls `react` now, and whenever one of the keys changes.
 * @param {Key[]} keys
 * @param {() => void} react
 */
export function watch(keys, react) {
  watchers.push({ keys, react });
  react();
}

/**
 * A key's comma-separated numbers, if it has just so many.
 * @param {Key} key
 * @param {number} length
 */
export function numbers(key, length) {
  const all = get(key).split(",").map(Number.parseFloat);
  return all.length === length && all.every(Number.isFinite) ? all : undefined;
}

/** @param {URLSearchParams} params */
function address(params) {
  return location.pathname + (params.size ? `?${readable(params)}` : "");
}

/**
 * A query string that leaves alone the punctuation of gids and lists.
 * @param {URLSearchParams} params
 */
export function readable(params) {
  return String(params).replaceAll(/%(2C|2F|3A)/g, decodeURIComponent);
}

/** @param {URLSearchParams} next */
function moveTo(next) {
  const before = current;
  current = next;
  for (const { keys, react } of watchers) {
    if (keys.some((key) => before.get(key) !== next.get(key))) react();
  }
}

addEventListener("popstate", () => {
  clearTimeout(writing);
  moveTo(new URLSearchParams(location.search));
});
