// Builds elements. Strings always become text nodes, so data can never become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * An attribute named `on…` is a listener, and one named `--…` is a style variable.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | EventListener | undefined>} attributes
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else element.setAttribute(name, value);
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's content, which is then no longer waiting for anything.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.removeAttribute("aria-busy");
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Dims what the element shows until it is filled again, or says what it waits for if it is empty.
 * @param {Element} element
 * @param {string} message
 */
export function busy(element, message) {
  if (!element.querySelector(":scope > :not(.notice)")) fill(element, notice("loading", message));
  element.setAttribute("aria-busy", "true");
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

/** @param {string} name one of the page's sprites */
export function icon(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(svg.namespaceURI, "use")).setAttribute("href", `#icon-${name}`);
  return svg;
}

/**
 * @param {"empty" | "loading" | "error"} kind
 * @param {string} message
 */
export function notice(kind, message) {
  return h("p", { class: `notice ${kind}`, role: kind === "error" ? "alert" : "status" }, message);
}
