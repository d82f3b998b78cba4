// The API key, asked for when the server wants one.

import { byId } from "./dom.js";

const STORED = "vicus-key";
const dialog = byId("key-dialog", HTMLDialogElement);
const field = byId("key", HTMLInputElement);

/** @type {Promise<boolean> | undefined} */
let asking;

export function key() {
  return sessionStorage.getItem(STORED);
}

/**
 * Whether the user gave a key. Requests that fail together share one question.
 * @param {string} reason the server's message
 */
export function askForKey(reason) {
  asking ??= new Promise((resolve) => {
    byId("key-reason", HTMLElement).textContent = key()
      ? `The key was refused: ${reason}`
      : "Enter one from its settings.";
    field.value = dialog.returnValue = "";
    dialog.showModal();
    dialog.onclose = () => {
      asking = undefined;
      resolve(dialog.returnValue === "given");
    };
  });
  return asking;
}

byId("key-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem(STORED, field.value.trim());
  dialog.close("given");
});
byId("key-cancel", HTMLButtonElement).addEventListener("click", () => dialog.close());
