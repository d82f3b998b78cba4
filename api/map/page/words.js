// Numbers, categories and rules as people say them.

/** @type {Record<string, {label: string, colour: string}>} */
export const GROUPS = {
  eating: { label: "Eating", colour: "orange" },
  eatingvegetarian: { label: "Vegetarian", colour: "orange" },
  shopping: { label: "Shopping", colour: "blue" },
  shoppingluxury: { label: "Luxury shops", colour: "blue" },
  nightlife: { label: "Nightlife", colour: "purple" },
  sights: { label: "Sights", colour: "pink" },
  historical: { label: "Historical", colour: "brown" },
  beachpark: { label: "Parks, beaches", colour: "green" },
  transport: { label: "Transport", colour: "teal" },
};

const UNCOUNTABLE = /(food|cream|parking|recycling)$/;

/** @param {string} name */
export function group(name) {
  return (Object.hasOwn(GROUPS, name) && GROUPS[name]) || { label: capitalised(name), colour: "grey" };
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1).replaceAll("_", " ");
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(share * 100)}%`;
}

/** @param {number} metres */
export function distance(metres) {
  return metres < 1000
    ? `${Math.round(metres)} m`
    : `${Number((metres / 1000).toFixed(metres < 10_000 ? 1 : 0))} km`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * `amenity:fast_food` is "fast food", and `shop:books` a "books shop".
 * @param {string} name
 */
export function category(name) {
  const [key = "", value = key] = name.split(/[:=](.*)/s);
  if (key === "naics") return `NAICS ${value}`;
  const words =
    value === "yes" ? key : value !== key && (key === "shop" || key === "office") ? `${value} ${key}` : value;
  return words.replaceAll("_", " ");
}

/** @param {string[]} names */
export function oneOfEach(names) {
  return names
    .map(category)
    .map((words) => (UNCOUNTABLE.test(words) ? `${words} place` : words))
    .map((words) => `${/^[aeio]/.test(words) ? "an" : "a"} ${words}`)
    .join(" and ");
}

/**
 * @param {Rule} rule
 * @param {number} metres
 */
export function sentence({ antecedent, consequent, conditional_probability }, metres) {
  const verb = `${conditional_probability === 1 ? "always" : conditional_probability > 0.5 ? "usually" : "sometimes"} ${antecedent.length > 1 ? "have" : "has"}`;
  return capitalised(
    `${oneOfEach(antecedent)} ${verb} ${oneOfEach([consequent])} within ${distance(metres).replace(" ", "\u00a0")}`,
  );
}
