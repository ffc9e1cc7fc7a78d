// Texts and messages, as the page shows them.

import { element } from "./dom.js";

/**
 * A text in which what stands between backticks is set as code.
 * @param {string} text
 * @returns {Child}
 */
export function prose(text) {
  const pieces = text.split("`");
  if (pieces.length % 2 === 0) return text;
  return pieces.map((piece, at) => (at % 2 ? element("code", {}, piece) : piece));
}

/** Like `prose`, with a capital letter unless it starts with a name such as `hole.size`. */
export function sentence(/** @type {string} */ text) {
  return prose(/^[a-z]+[ ,]/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text);
}

/** `press_fit` as "Press fit". */
export function titled(/** @type {string} */ name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

export function counted(/** @type {number} */ count, /** @type {string} */ noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function badge(/** @type {VerdictMark} */ mark) {
  return element("span", { class: `badge ${mark.class}` }, mark.word);
}

/** A problem of a whole file has no line. */
export function placeOf(/** @type {Problem} */ { location, length }) {
  if (!location) return "";
  if (location.cell) return `${location.file}, cell ${location.cell}`;
  if (location.page) return `${location.file}, page ${location.page}`;
  const isWhole = !length && location.line === 1 && location.column === 1;
  return isWhole ? location.file : `${location.file}, line ${location.line}`;
}

/**
 * @param {Problem[]} problems
 * @param {(problem: Problem) => Child} place
 */
export function problemList(problems, place = placeOf) {
  const item = (/** @type {Problem} */ problem) =>
    element(
      "li",
      {},
      element("span", { class: "place" }, place(problem)),
      element("span", { class: "sentence" }, sentence(problem.message)),
      problem.help && element("span", { class: "help sentence" }, sentence(problem.help)),
    );
  return element("ul", { class: "problems" }, problems.map(item));
}
