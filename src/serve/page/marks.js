// The tab of marks: how each was read, and the form that corrects or settles one.

/** @import { OpenDrawing } from "./open_drawing.js" */

import { button, element, form, labelled, select } from "./dom.js";
import { problemList, prose, titled } from "./words.js";

/** @type {[ListedMark["state"], string][]} */
const STATES = [
  ["unread", "Unread"],
  ["read", "Read"],
  ["set_aside", "Set aside"],
];

/**
 * The last correction that the server refused, to be shown again in its form.
 * @type {{key: string, change: MarkChange, problems: Problem[]} | null}
 */
let refused = null;

/**
 * @param {OpenDrawing} drawing
 * @param {MarkPlace} mark
 */
export function markChip(drawing, mark) {
  return button(mark.text, () => drawing.showMark(mark), { class: "chip", title: mark.place });
}

export function marksPanel(/** @type {OpenDrawing} */ drawing) {
  const { all, is_cut_short } = drawing.review.marks;
  const selected = drawing.selectedMark;
  const group = (/** @type {typeof STATES[number]} */ [state, heading]) => {
    const marks = all.filter((it) => it.state === state);
    const rows = marks.map((it) => markRow(drawing, it, it === selected));
    const title = element("h2", {}, `${heading} (${marks.length})`);
    return marks.length > 0 && element("section", { class: "group" }, title, rows);
  };
  return element(
    "div",
    { class: "scroller", "data-key": "marks" },
    all.length === 0 && element("p", { class: "empty" }, "This file has no callouts."),
    STATES.map(group),
    is_cut_short && element("p", { class: "faint" }, "There are more marks than the page lists."),
  );
}

/** What a mark was read as, and what it lies on. */
export function readingOf(/** @type {OpenDrawing} */ drawing, /** @type {ListedMark} */ mark) {
  const size = drawing.size(mark.on);
  if (size) return `${mark.meaning}, on ${size.text}`;
  return mark.can_be_tied ? `${mark.meaning}, on no size` : mark.meaning;
}

/**
 * @param {OpenDrawing} drawing
 * @param {ListedMark} mark
 * @param {boolean} isOpen
 */
function markRow(drawing, mark, isOpen) {
  const heading = button(
    [
      element("i", { class: `swatch ${mark.state}` }),
      element("b", {}, mark.text),
      element("span", {}, prose(readingOf(drawing, mark)), mark.settlement && " (by you)"),
    ],
    () => drawing.showMark(isOpen ? null : mark),
    {
      class: "mark-heading",
      "data-key": `${mark.key} ${mark.text}`,
      "aria-expanded": String(isOpen),
    },
  );
  const classes = `mark-row${isOpen ? " is-selected" : ""}`;
  return element("div", { class: classes }, heading, isOpen && markBody(drawing, mark));
}

/**
 * @param {OpenDrawing} drawing
 * @param {ListedMark} mark
 */
function markBody(drawing, mark) {
  const { features } = mark;
  const add = (/** @type {AddableKind} */ { name, doc }) => {
    const click = () => drawing.change({ action: "add", kind: name, surfaces: features });
    return button(titled(name), click, { title: doc, "data-kind": name });
  };
  const inputs = (/** @type {string} */ name) =>
    button(features.length > 1 ? `Inputs of ${name}` : "Its inputs", () =>
      drawing.showFeature(name),
    );
  const kinds = drawing.review.kinds.filter((it) => it.takes_surface);
  return element(
    "div",
    { class: "stack" },
    element("p", { class: "faint sentence" }, mark.place),
    mark.is_size &&
      element("div", { class: "actions" }, element("span", {}, "Check it as"), kinds.map(add)),
    mark.can_be_settled && settleForms(drawing, mark),
    features.length > 0 && element("div", { class: "actions" }, features.map(inputs)),
  );
}

/**
 * @param {OpenDrawing} drawing
 * @param {ListedMark} mark
 */
function settleForms(drawing, mark) {
  const earlier = refused?.key === mark.key ? refused : null;
  const original = mark.settlement?.text ?? mark.text;
  const settle = (/** @type {Omit<MarkChange, "text">} */ said) => {
    const change = {
      text: original,
      point: mark.spot?.point,
      replaces: mark.settlement?.index,
      ...said,
    };
    refused = null;
    return drawing.change({ action: "settle", ...change }, (problems) => {
      refused = { key: mark.key, change, problems };
    });
  };
  const reads = element("input", {
    name: "reads",
    required: true,
    value: earlier?.change.reads ?? mark.text,
  });
  const on = tieChoice(drawing, mark);
  const correct = () => {
    const isTied = on && (on.value !== (mark.on ?? "") || mark.settlement !== null);
    const isAsRead =
      isTied && mark.state === "read" && !mark.settlement && reads.value === original;
    return settle({ reads: isAsRead ? undefined : reads.value, on: isTied ? on.value : undefined });
  };
  const reason = element("input", { name: "reason", required: true, placeholder: "a stock size" });
  const index = mark.settlement?.index;
  return [
    form(
      correct,
      { class: "inline correct" },
      labelled("It reads", reads),
      on && labelled("It lies on", on),
      element("button", {}, mark.state === "read" ? "Correct" : "Read it so"),
    ),
    earlier && problemList(earlier.problems, () => null),
    mark.state !== "set_aside" &&
      form(
        () => settle({ reason: reason.value }),
        { class: "inline set-aside" },
        labelled("Or it is no callout, but", reason),
        element("button", {}, "Set aside"),
      ),
    index !== undefined &&
      element(
        "div",
        { class: "actions" },
        button("Take back my correction", () => drawing.change({ action: "unsettle", index })),
      ),
  ];
}

/**
 * Every size that marks can lie on, by its name.
 * @param {OpenDrawing} drawing
 * @returns {[string, string][]}
 */
export function sizeOptions(drawing) {
  const sizes = drawing.review.marks.all.filter((it) => it.is_size);
  const isRepeated = (/** @type {ListedMark} */ size) =>
    sizes.some((it) => it !== size && it.text === size.text);
  return sizes.flatMap((size) =>
    size.features.map((name) => {
      const detail = size.features.length > 1 ? name : isRepeated(size) && size.place;
      return /** @type {[string, string]} */ ([
        name,
        detail ? `${size.text} (${detail})` : size.text,
      ]);
    }),
  );
}

/**
 * @param {OpenDrawing} drawing
 * @param {ListedMark} mark
 */
function tieChoice(drawing, mark) {
  if (!mark.can_be_tied || !mark.spot) return null;
  return select([["", "no size"], ...sizeOptions(drawing)], mark.on ?? "", { name: "on" });
}
