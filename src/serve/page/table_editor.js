// A ruleset's table as a grid. The cells that are not edited keep their text, to the letter.

import { button, element, fill } from "./dom.js";

export class TableEditor {
  element = element("div", { class: "grid-editor" });

  /**
   * @param {TextFile} file
   * @param {(text: string) => void} changed
   * @param {boolean} isReadOnly
   */
  constructor(file, changed, isReadOnly) {
    this.path = file.path;
    this.changed = () => changed(this.text);
    this.isReadOnly = isReadOnly;
    this.separator = separatorOf(file.text);
    this.rows = split(file.text.replace(/\n$/, ""), this.separator);
    this.#draw();
  }

  get text() {
    return this.rows.map((cells) => `${cells.join(this.separator)}\n`).join("");
  }

  showProblems(/** @type {Problem[]} */ problems) {
    for (const cell of this.element.querySelectorAll("input")) {
      cell.ariaInvalid = null;
      cell.title = "";
    }
    for (const { location, message } of problems) {
      const cell = location?.file.replaceAll("\\", "/") === this.path && this.#cellAt(location);
      if (cell) Object.assign(cell, { ariaInvalid: "true", title: message });
    }
  }

  goTo(/** @type {Place} */ place) {
    this.#cellAt(place)?.focus();
  }

  #cellAt(/** @type {{line: number, column: number}} */ { line, column }) {
    return this.element.querySelectorAll("tr")[line - 1]?.querySelectorAll("input")[column - 1];
  }

  #draw() {
    const width = Math.max(...this.rows.map((cells) => cells.length));
    const columns = [...Array(width).keys()];
    const sizes = columns.map((at) =>
      Math.max(3, ...this.rows.map((cells) => cells[at]?.length ?? 0)),
    );
    const row = (/** @type {string[]} */ cells, /** @type {number} */ at) =>
      element(
        "tr",
        {},
        element("th", {}, String(at + 1)),
        columns.map((column) => element("td", {}, this.#cell(cells, at, column, sizes[column]))),
        !this.isReadOnly && element("td", { class: "row-tools" }, this.#rowTools(at, width)),
      );
    fill(this.element, element("table", {}, element("tbody", {}, this.rows.map(row))));
  }

  /**
   * @param {string[]} cells
   * @param {number} row
   * @param {number} column
   * @param {number | undefined} size
   */
  #cell(cells, row, column, size) {
    const heading = unquoted(this.rows[0]?.[column] ?? "");
    const value = unquoted(cells[column] ?? "");
    const label = `${heading}, row ${row + 1}`;
    const input = element("input", { value, size, readonly: this.isReadOnly, "aria-label": label });
    input.addEventListener("input", () => {
      const needsQuotes = input.value.includes(this.separator) || input.value.includes('"');
      cells[column] = needsQuotes ? `"${input.value.replaceAll('"', '""')}"` : input.value;
      this.changed();
    });
    input.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
      if (step) this.#cellAt({ line: row + step + 1, column: column + 1 })?.focus();
    });
    return input;
  }

  #rowTools(/** @type {number} */ row, /** @type {number} */ width) {
    const splice = (
      /** @type {number} */ at,
      /** @type {number} */ removed,
      /** @type {string[][]} */ ...added
    ) => {
      this.rows.splice(at, removed, ...added);
      this.#draw();
      this.#cellAt({ line: Math.min(at + 1, this.rows.length), column: 1 })?.focus();
      this.changed();
    };
    return [
      button("+", () => splice(row + 1, 0, Array(width).fill("")), {
        "aria-label": `Add a row after ${row + 1}`,
      }),
      row > 0 && button("×", () => splice(row, 1), { "aria-label": `Remove row ${row + 1}` }),
    ];
  }
}

/** The one that cuts the first line into the most cells. */
function separatorOf(/** @type {string} */ text) {
  const [first = ""] = text.split("\n", 1);
  const count = (/** @type {string} */ separator) => first.split(separator).length;
  return [",", ";", "\t"].reduce((best, other) => (count(other) > count(best) ? other : best));
}

/** The cells of each row, with their quotes. */
function split(/** @type {string} */ text, /** @type {string} */ separator) {
  const cell = new RegExp(`((?:"(?:[^"]|"")*")?[^${separator}\\n]*)(${separator}|\\n|$)`, "gy");
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, written = "", end] of text.matchAll(cell)) {
    rows.at(-1)?.push(written);
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

function unquoted(/** @type {string} */ cell) {
  return /^".*"$/s.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}
