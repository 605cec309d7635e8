/** Something that the terminal's panels listen to. */
export class Emitter {
  #listeners = new Map();

  /** `names` are separated by spaces. */
  on(names, listener) {
    for (const name of names.split(" ")) {
      this.#listeners.set(name, [...(this.#listeners.get(name) ?? []), listener]);
    }
  }

  emit(name, detail) {
    for (const listener of this.#listeners.get(name) ?? []) listener(detail);
  }
}
