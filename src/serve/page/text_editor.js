// A text area over a coloured copy of its text, in which problems are shown in their places.

import { element, fill } from "./dom.js";
import { prose } from "./words.js";

/** A comment, a text in quotes, a number, or the word that starts a declaration or a clause. */
const TOKEN =
  /(#.*)|("(?:[^"\\]|\\.)*"?)|(\b\d[\d.]*\b)|(^\s*[a-z]+\b(?= +[^ =<>])|\b(?:if|then|else|for|where)\b)/g;
const TOKEN_CLASSES = ["comment", "quoted", "figure", "keyword"];

export class TextEditor {
  #copy = element("div", { class: "copy", "aria-hidden": "true" });
  /** @type {Problem[]} */
  #problems = [];

  /**
   * @param {TextFile} file
   * @param {(text: string) => void} changed
   * @param {boolean} isReadOnly
   */
  constructor(file, changed, isReadOnly) {
    this.path = file.path;
    const attributes = {
      "aria-label": file.path,
      wrap: "off",
      spellcheck: "false",
      readonly: isReadOnly,
    };
    this.area = element("textarea", attributes);
    this.area.value = file.text;
    this.area.setSelectionRange(0, 0);
    this.area.addEventListener("input", () => {
      this.#colour();
      changed(this.text);
    });
    this.element = element("div", { class: "editor" }, element("div", {}, this.#copy, this.area));
    this.#colour();
  }

  get text() {
    return this.area.value;
  }

  showProblems(/** @type {Problem[]} */ problems) {
    this.#problems = problems.filter((it) => it.location?.file.replaceAll("\\", "/") === this.path);
    this.area.ariaInvalid = String(this.#problems.some((it) => it.severity === "error"));
    this.#colour();
  }

  goTo(/** @type {Place} */ { line, column }) {
    const before = this.text.split("\n").slice(0, line - 1);
    const offset = before.reduce((sum, it) => sum + it.length + 1, column - 1);
    this.area.focus({ preventScroll: true });
    this.area.setSelectionRange(offset, offset);
    this.#copy.children[line - 1]?.scrollIntoView({ block: "center" });
    this.element.scrollLeft = 0;
  }

  #colour() {
    const row = (/** @type {string} */ text, /** @type {number} */ at) => {
      const problem = this.#problems.find((it) => it.location?.line === at + 1);
      if (!problem) return element("div", {}, coloured(text));
      return element("div", { class: problem.severity }, underlined(text, problem));
    };
    fill(this.#copy, this.text.split("\n").map(row));
  }
}

function coloured(/** @type {string} */ line) {
  const pieces = [];
  let end = 0;
  for (const token of line.matchAll(TOKEN)) {
    const name = TOKEN_CLASSES[token.slice(1).findIndex(Boolean)];
    pieces.push(line.slice(end, token.index), element("span", { class: `code-${name}` }, token[0]));
    end = token.index + token[0].length;
  }
  return [pieces, line.slice(end)];
}

function underlined(
  /** @type {string} */ line,
  /** @type {Problem} */ { location, length, message },
) {
  const letters = [...line];
  const from = (location?.column ?? 1) - 1;
  const to = from + Math.max(length ?? 1, 1);
  return [
    letters.slice(0, from).join(""),
    element("u", {}, letters.slice(from, to).join("") || " "),
    letters.slice(to).join(""),
    element("small", {}, prose(message)),
  ];
}
