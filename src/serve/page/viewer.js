// The sheet, with a numbered pin on each finding and a box on each mark.

/** @import { OpenDrawing } from "./open_drawing.js" */

import { button, byId, element, fill, markup, refill, shape } from "./dom.js";
import { readingOf } from "./marks.js";
import { PanZoom } from "./pan_zoom.js";
import { prose } from "./words.js";

/** In pixels. */
const PIN = 26;
/** A finding with more callouts has one pin, and only boxes on the others. */
const PINS_OF_ONE = 3;
/** Around a mark's letters, in the picture's units. */
const PADDING = 3;
/** The side of the box of a mark whose extent is not known, in the picture's units. */
const DOT = 16;
/** The height at which a callout is easy to read, in pixels. */
const LEGIBLE = 20;

const stage = byId("stage", HTMLElement);
const paper = byId("paper", HTMLElement);
const pageChoice = byId("page", HTMLSelectElement);
const showMarks = byId("show-marks", HTMLInputElement);
const view = new PanZoom(stage, placePins);
const overlay = shape("svg", { class: "overlay", "aria-hidden": "true" });

/** @type {PageView[]} */
let pages = [];
/** @type {PageView | undefined} */
let page;
/** @type {OpenDrawing | undefined} */
let shown;
/** @type {{pin: HTMLElement, box: DOMRect}[]} */
let pins = [];
/**
 * The boxes of the marks on that page, by their points.
 * @type {Map<string, Corners>}
 */
let extents = new Map();
let wantsColours = false;

export function showPages(/** @type {PageView[]} */ all) {
  const isSame = all.length === pages.length && all.every((it, at) => it.svg === pages[at]?.svg);
  stage.hidden = byId("viewer-tools", HTMLElement).hidden = all.length === 0;
  byId("callouts", HTMLElement).hidden = all.length > 0;
  if (isSame) return;
  pages = all;
  const hasSeveralFiles = pages.some((it) => it.file !== pages[0]?.file);
  const label = (/** @type {PageView} */ it) =>
    hasSeveralFiles ? `${it.file}, ${it.name}` : it.name;
  fill(
    pageChoice,
    pages.map((it) => element("option", {}, label(it))),
  );
  pageChoice.hidden = pages.length < 2;
  turnTo(pages[0]);
}

function turnTo(/** @type {PageView | undefined} */ next) {
  page = next;
  pins = [];
  extents = new Map(page?.extents.map(([{ x, y }, corners]) => [`${x} ${y}`, corners]));
  fill(paper, page && markup(page.svg), fill(overlay));
  const picture = paper.querySelector("svg");
  if (!page || !picture) return;
  const { width, height } = picture.viewBox.baseVal;
  Object.assign(paper.style, { width: `${width}px`, height: `${height}px` });
  pageChoice.selectedIndex = pages.indexOf(page);
  view.fit(new DOMRect(0, 0, width, height));
}

function pageOf(/** @type {MarkPlace} */ { spot }) {
  return pages.find((it) => it.file === spot?.file && it.page === spot.point.page);
}

/** The box of a mark on the page that is shown, in the picture's units. */
function boxOf(/** @type {MarkPlace | undefined} */ mark) {
  if (!mark?.spot || !page || pageOf(mark) !== page) return null;
  const { point } = mark.spot;
  const extent = extents.get(`${point.x} ${point.y}`);
  const [x0, y0, x1, y1] = extent ?? [point.x, point.y, point.x, point.y];
  const matrix = new DOMMatrix(page.matrix);
  const corners = [
    matrix.transformPoint({ x: x0, y: y0 }),
    matrix.transformPoint({ x: x1, y: y1 }),
  ];
  return around(corners, extent ? PADDING : DOT / 2);
}

function around(/** @type {{x: number, y: number}[]} */ points, /** @type {number} */ margin) {
  const xs = points.map((it) => it.x);
  const ys = points.map((it) => it.y);
  const x = Math.min(...xs) - margin;
  const y = Math.min(...ys) - margin;
  return new DOMRect(x, y, Math.max(...xs) + margin - x, Math.max(...ys) + margin - y);
}

/**
 * @param {OpenDrawing} drawing
 * @param {boolean} reveal Whether the highlighted callouts are brought into view.
 */
export function markPicture(drawing, reveal) {
  shown = drawing;
  if (pages.length === 0)
    return refill(byId("callouts", HTMLElement), calloutTable(drawing, reveal));
  const { highlighted } = drawing;
  const target = highlighted.map(pageOf);
  if (reveal && !target.includes(page) && target.some(Boolean)) turnTo(target.find(Boolean));
  const isColoured = wantsColours || drawing.tab === "marks";
  Object.assign(showMarks, { checked: isColoured, disabled: drawing.tab === "marks" });
  overlay.classList.toggle("is-coloured", isColoured);
  byId("legend", HTMLElement).hidden = !isColoured;

  const { marks, findings } = drawing.review;
  const boxes = highlighted.map(boxOf).filter((it) => it !== null);
  fill(
    overlay,
    isColoured && marks.all.map((it) => tie(boxOf(it), boxOf(drawing.size(it.on)))),
    marks.all.toReversed().map((it) => markBox(drawing, it, isColoured)),
    findings.flatMap((it) =>
      it.callouts.map((callout) => rectangle(boxOf(callout), `flag ${it.mark.class}`)),
    ),
    boxes.map((box) => rectangle(box, "highlight")),
  );
  pins = findings.flatMap((finding) => {
    const boxes = finding.callouts.map(boxOf).filter((it) => it !== null);
    const pinned = boxes.length > PINS_OF_ONE ? boxes.slice(0, 1) : boxes;
    return pinned.map((box, at) => ({ box, pin: pinOf(drawing, finding, at) }));
  });
  refill(
    byId("balloons", HTMLElement),
    pins.map((it) => it.pin),
  );
  placePins();
  if (reveal && boxes.length > 0) revealBoxes(boxes);
}

function revealBoxes(/** @type {DOMRect[]} */ boxes) {
  const corners = boxes.flatMap((it) => [it, { x: it.right, y: it.bottom }]);
  const letter = Math.max(...boxes.map((it) => Math.min(it.width, it.height)));
  view.reveal(around(corners, 0), LEGIBLE / letter);
}

/**
 * @param {DOMRect | null} box
 * @param {string} classes
 * @param {Attributes} attributes
 * @param {Child} [title]
 */
function rectangle(box, classes, attributes = {}, title) {
  if (!box) return null;
  const { x, y, width, height } = box;
  return shape("rect", { class: classes, x, y, width, height, rx: PADDING, ...attributes }, title);
}

/**
 * @param {OpenDrawing} drawing
 * @param {ListedMark} mark
 * @param {boolean} isColoured
 */
function markBox(drawing, mark, isColoured) {
  const click = () => {
    const finding = findingsOn(drawing, mark)[0];
    if (finding && !isColoured) drawing.showFinding(finding.number);
    else drawing.showMark(mark);
  };
  const title = shape("title", {}, `${mark.text}: ${readingOf(drawing, mark)}`);
  return rectangle(boxOf(mark), `mark ${mark.state}`, { click }, title);
}

function findingsOn(/** @type {OpenDrawing} */ drawing, /** @type {MarkPlace} */ mark) {
  return drawing.review.findings.filter((it) =>
    it.callouts.some((callout) => callout.key === mark.key),
  );
}

/** A curve from a mark to its size, which cannot be taken for a line of the drawing. */
function tie(/** @type {DOMRect | null} */ mark, /** @type {DOMRect | null} */ size) {
  if (!mark || !size) return null;
  const from = nearestIn(mark, size);
  const to = nearestIn(size, mark);
  const bend = {
    x: (from.x + to.x) / 2 + (to.y - from.y) / 5,
    y: (from.y + to.y) / 2 - (to.x - from.x) / 5,
  };
  const curve = shape("path", { d: `M${from.x} ${from.y}Q${bend.x} ${bend.y} ${to.x} ${to.y}` });
  return shape(
    "g",
    { class: "tie" },
    curve,
    shape("path", { class: "end", d: `M${to.x} ${to.y}h0` }),
  );
}

/** The point of a box that is nearest to the middle of another. */
function nearestIn(/** @type {DOMRect} */ box, /** @type {DOMRect} */ other) {
  const x = Math.min(Math.max(other.x + other.width / 2, box.left), box.right);
  const y = Math.min(Math.max(other.y + other.height / 2, box.top), box.bottom);
  return { x, y };
}

/**
 * @param {OpenDrawing} drawing
 * @param {FindingCard} finding
 * @param {number | string} place Tells the pins of one finding apart.
 */
function pinOf(drawing, { number, mark, message }, place) {
  const label = `${number}, ${mark.word}: ${message}`;
  return button(String(number), () => drawing.showFinding(number), {
    class: `pin ${mark.class}`,
    title: label,
    "aria-label": label,
    "aria-pressed": String(drawing.tab === "findings" && drawing.finding === number),
    "data-key": `pin ${number} ${place}`,
  });
}

/** Pins keep their size. Each stands at its callout's upper right, or further right if that is taken. */
function placePins() {
  paper.style.transform = view.matrix.toString();
  overlay.style.setProperty("--pixel", `${1 / view.matrix.a}px`);
  /** @type {{x: number, y: number}[]} */
  const taken = [];
  for (const { pin, box } of pins) {
    const corner = view.matrix.transformPoint({ x: box.right, y: box.top });
    const at = { x: corner.x - PIN / 6, y: corner.y - PIN + PIN / 6 };
    while (taken.some((it) => Math.abs(it.x - at.x) < PIN && Math.abs(it.y - at.y) < PIN))
      at.x += PIN;
    taken.push(at);
    pin.style.translate = `${at.x}px ${at.y}px`;
  }
}

/**
 * Stands in for the picture of a file that has none.
 * @param {OpenDrawing} drawing
 * @param {boolean} reveal
 */
function calloutTable(drawing, reveal) {
  const highlighted = new Set(drawing.highlighted.map((it) => it.key));
  const row = (/** @type {ListedMark} */ mark) =>
    element(
      "tr",
      { class: highlighted.has(mark.key) && "is-selected" },
      element(
        "td",
        {},
        findingsOn(drawing, mark).map((it) => pinOf(drawing, it, mark.key)),
      ),
      element(
        "td",
        {},
        button(mark.text, () => drawing.showMark(mark), { class: "chip", "data-key": mark.key }),
      ),
      element(
        "td",
        {},
        mark.state === "unread" && element("b", {}, "Unread: "),
        prose(readingOf(drawing, mark)),
      ),
      element("td", { class: "faint" }, mark.place),
    );
  const marks = drawing.review.marks.all.filter((it) => it.state !== "set_aside");
  const headings = ["Findings", "Callout", "Read as", "Place"].map((it) => element("th", {}, it));
  const body = element("tbody", {}, marks.map(row));
  if (reveal)
    queueMicrotask(() => body.querySelector(".is-selected")?.scrollIntoView({ block: "nearest" }));
  return [
    element("p", { class: "faint" }, "This file has no picture. These are its callouts."),
    element("table", {}, element("thead", {}, element("tr", {}, headings)), body),
  ];
}

function markAgain() {
  if (shown) markPicture(shown, false);
}

pageChoice.addEventListener("change", () => {
  turnTo(pages[pageChoice.selectedIndex]);
  markAgain();
});
showMarks.addEventListener("change", () => {
  wantsColours = showMarks.checked;
  markAgain();
});
byId("zoom-in", HTMLElement).addEventListener("click", () => view.zoomIn());
byId("zoom-out", HTMLElement).addEventListener("click", () => view.zoomOut());
byId("zoom-fit", HTMLElement).addEventListener("click", () => view.fit());
