// The tab of findings, with what is unread and what was not checked.

/** @import { OpenDrawing } from "./open_drawing.js" */

import { button, element, fill, form, labelled, markup } from "./dom.js";
import { markChip } from "./marks.js";
import { badge, problemList, prose, sentence } from "./words.js";

/** Further callouts of one finding are only counted. */
const CHIPS = 12;

/** The marks of a rule that fails. Only a failure can be waived. */
const FAILURES = ["fail", "warning"];

export function findingsPanel(/** @type {OpenDrawing} */ drawing) {
  const { findings, is_cut_short, marks, not_checked, obstacles, notes } = drawing.review;
  const unread = marks.all.filter((it) => it.state === "unread");
  const isClear = findings.length + unread.length + obstacles.length === 0;
  const unreadChips = unread.map((it) => markChip(drawing, it));
  return element(
    "div",
    { class: "scroller", "data-key": "findings" },
    isClear && element("p", { class: "empty" }, "No rule finds anything wrong."),
    findings.map((it) => findingCard(drawing, it)),
    is_cut_short &&
      element("p", { class: "faint" }, "There are more. The spreadsheet lists them all."),
    unread.length > 0 &&
      section(
        "Could not be read",
        element("p", {}, "The drawing stays undecided until each of these is settled."),
        element("div", { class: "chips" }, unreadChips),
      ),
    obstacles.length > 0 && section("Nothing is asked", problemList(obstacles)),
    not_checked.length > 0 &&
      section(
        "Not checked",
        not_checked.map((it) => notChecked(drawing, it)),
      ),
    notes.length > 0 && section("Notes", problemList(notes)),
  );
}

export function section(/** @type {string} */ heading, /** @type {Child[]} */ ...children) {
  return element("section", { class: "group" }, element("h2", {}, heading), children);
}

/**
 * @param {OpenDrawing} drawing
 * @param {Review["not_checked"][number]} item
 */
function notChecked(drawing, { message, features }) {
  const chip = (/** @type {string} */ name) => {
    const mark = drawing.size(name) ?? drawing.marksOf(name)[0];
    if (mark) return markChip(drawing, mark);
    return button(name, () => drawing.showFeature(name), { class: "chip" });
  };
  return element(
    "div",
    { class: "not-checked" },
    element("p", {}, prose(message)),
    element("div", { class: "chips" }, features.slice(0, CHIPS).map(chip)),
  );
}

/**
 * @param {OpenDrawing} drawing
 * @param {FindingCard} finding
 */
function findingCard(drawing, finding) {
  const { number, mark, message, remedy, callouts, features } = finding;
  const isOpen = drawing.finding === number;
  const texts = [...new Set(callouts.map((it) => it.text))];
  const subject = (texts.length > 0 ? texts : features).slice(0, CHIPS).join(", ");
  const heading = button(
    [
      element("span", { class: `pin ${mark.class}` }, String(number)),
      element(
        "span",
        {},
        element("span", { class: "heading" }, badge(mark), element("b", {}, subject)),
        element("span", { class: "sentence" }, sentence(message)),
        remedy && !isOpen && element("span", { class: "remedy sentence" }, sentence(remedy)),
      ),
    ],
    () => drawing.showFinding(isOpen ? null : number),
    { class: "card-heading", "data-key": `finding ${number}`, "aria-expanded": String(isOpen) },
  );
  const classes = `card ${mark.class}${isOpen ? " is-selected" : ""}`;
  return element("article", { class: classes }, heading, isOpen && findingBody(drawing, finding));
}

/**
 * @param {OpenDrawing} drawing
 * @param {FindingCard} finding
 */
function findingBody(drawing, finding) {
  const { mark, rule, features, callouts } = finding;
  const actions = element("div", { class: "actions" });
  const askWhy = () => {
    fill(actions, waiverForm(drawing, finding));
    actions.querySelector("input")?.focus();
  };
  const unwaive = () => drawing.change({ action: "unwaive", features, rule });
  const isMissing = mark.class === "missing";
  const showForm = () => drawing.showFeature(features[0] ?? null);
  fill(
    actions,
    button(isMissing ? "Fill it in" : "Inputs", showForm, { class: isMissing && "primary" }),
    FAILURES.includes(mark.class) && button("Waive…", askWhy, { class: "waive" }),
    mark.class === "waived" && button("Remove the waiver", unwaive, { class: "unwaive" }),
    callouts.slice(0, CHIPS).map((it) => markChip(drawing, it)),
  );
  return [element("div", { class: "working" }, markup(finding.working)), actions];
}

/**
 * @param {OpenDrawing} drawing
 * @param {FindingCard} finding
 */
function waiverForm(drawing, { features, rule }) {
  const reason = element("input", { name: "reason", required: true, pattern: ".*\\S.*" });
  const by = element("input", { name: "by", autocomplete: "name" });
  const until = element("input", { name: "until", type: "date" });
  const waive = () => {
    const said = { reason: reason.value, by: by.value, until: until.value };
    return drawing.change({ action: "waive", features, rule, ...said });
  };
  return form(
    waive,
    { class: "stack" },
    labelled("Why is it accepted?", reason),
    element(
      "div",
      { class: "pair" },
      labelled("By (optional)", by),
      labelled("Until (optional)", until),
    ),
    element(
      "div",
      { class: "actions" },
      element("button", { class: "primary" }, "Waive"),
      button("Cancel", () => drawing.render()),
    ),
  );
}
