// A picture of part of the map, which is moved and stretched in place of drawing thousands of things at each frame.

export class Snapshot {
  #canvas = new OffscreenCanvas(1, 1);
  /** @type {{corner: XY, zoom: number} | undefined} */
  #taken;

  discard() {
    this.#taken = undefined;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {import("./camera.js").Camera} camera
   * @param {(context: Pen) => void} paint called only when there is no picture, or it would be stretched too far
   */
  draw(context, camera, paint) {
    const canvas = this.#canvas;
    if (!this.#taken || Math.abs(this.#taken.zoom - camera.zoom) > 1) {
      // Setting its size clears it.
      Object.assign(canvas, { width: context.canvas.width, height: context.canvas.height });
      const pen = canvas.getContext("2d");
      pen?.scale(devicePixelRatio, devicePixelRatio);
      if (pen) paint(pen);
      this.#taken = { corner: camera.fromScreen({ x: 0, y: 0 }), zoom: camera.zoom };
    }
    const { x, y } = camera.toScreen(this.#taken.corner);
    const stretch = 2 ** (camera.zoom - this.#taken.zoom) / devicePixelRatio;
    context.drawImage(canvas, Math.round(x), Math.round(y), canvas.width * stretch, canvas.height * stretch);
  }
}
