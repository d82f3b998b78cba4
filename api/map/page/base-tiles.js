// Image tiles from the URL in the settings.

import { colour, isDark } from "./theme.js";
import { Tiles, drawTile } from "./tiles.js";

/** @implements {Ground} */
export class BaseTiles {
  #tiles;
  #everLoaded = false;

  /**
   * @param {string} template with `{z}`, `{x}` and `{y}`
   * @param {{loaded: () => void, unreachable: () => void}} on
   */
  constructor(template, on) {
    this.#tiles = new Tiles({
      pixels: 256,
      deepest: 19,
      load: async ({ z, x, y }) => {
        const image = new Image();
        image.src = template
          .replace("{z}", `${z}`)
          .replace("{x}", `${x}`)
          .replace("{y}", `${y}`)
          .replace("{r}", "");
        await image.decode();
        return image;
      },
      done: (error) => {
        this.#everLoaded ||= !error;
        (this.#everLoaded ? on.loaded : on.unreachable)();
      },
    });
  }

  /** @type {Ground["draw"]} */
  draw(context, camera) {
    for (const placed of this.#tiles.inView(camera)) drawTile(context, placed, placed.content, 0);
    // A wash lets the data stand out, whatever the tiles' own colours.
    context.save();
    Object.assign(context, { fillStyle: colour("map"), globalAlpha: isDark() ? 0.6 : 0.25 });
    context.fillRect(0, 0, camera.width, camera.height);
    context.restore();
    return [];
  }
}
