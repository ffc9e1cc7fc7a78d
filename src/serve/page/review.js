// The view of one drawing: the picture on the left, and the verdict with its tabs on the right.

import { call, problemsOf, report } from "./api.js";
import { completePanel, specEditor } from "./complete.js";
import { button, byId, element, fill, refill } from "./dom.js";
import { findingsPanel } from "./findings.js";
import { addressOf } from "./folder.js";
import { marksPanel } from "./marks.js";
import { OpenDrawing } from "./open_drawing.js";
import { attempt } from "./status.js";
import { markPicture, showPages } from "./viewer.js";
import { badge, problemList, prose } from "./words.js";

const panel = byId("panel", HTMLElement);
const tabs = byId("tabs", HTMLElement);

const PANELS = { findings: findingsPanel, marks: marksPanel, complete: completePanel };

/** @type {OpenDrawing | null} */
let current = null;
let wanted = "";

/**
 * Leaving a field saves it. If the panel were replaced before the button is up, the click that
 * left the field would be lost.
 * @type {Promise<unknown> | null}
 */
let click = null;

export async function showReview(/** @type {string} */ path) {
  const link = byId("to-review", HTMLAnchorElement);
  Object.assign(link, { hidden: false, href: addressOf(path), textContent: path });
  wanted = path;
  if (current?.path !== path) clear();
  try {
    // One after the other, so that the file is read only once.
    const review = current ? null : await call("review", { path, feature: null });
    const pages = await call("pages", { path });
    if (wanted !== path) return;
    if (review) current = new OpenDrawing(path, review, render);
    else await current?.refresh();
    showPages(pages);
    current?.render();
  } catch (error) {
    if (wanted === path) await showRefusal(path, problemsOf(error));
  }
}

function clear() {
  current = null;
  showPages([]);
  for (const id of ["verdict", "tabs", "panel", "saved", "callouts"]) fill(byId(id, HTMLElement));
  byId("verdict", HTMLElement).className = "";
}

/** The fault may be in the spec, so its text is offered. */
async function showRefusal(/** @type {string} */ path, /** @type {Problem[]} */ problems) {
  clear();
  const spec = await call("spec", { path }).catch(() => null);
  const verdict = byId("verdict", HTMLElement);
  verdict.className = "fail";
  fill(verdict, badge({ class: "fail", word: "Cannot be checked" }));
  fill(panel, element("div", { class: "scroller" }, problemList(problems)));
  if (!spec?.version) return;
  const save = (/** @type {string} */ edit, /** @type {(it: Problem[]) => void} */ refused) =>
    call("rewrite", { path, feature: null, version: spec.version, edit }).then(
      () => showReview(path),
      (error) => refused(problemsOf(error)),
    );
  fill(byId("callouts", HTMLElement), specEditor(spec, save, problems));
}

/**
 * @param {OpenDrawing} drawing
 * @param {boolean} reveal Whether what is selected is brought into view.
 */
function render(drawing, reveal) {
  if (click) return void click.then(() => render(drawing, reveal));
  if (drawing !== current) return;
  const { outcome, title, project, not_checked } = drawing.review;
  const verdict = byId("verdict", HTMLElement);
  verdict.className = outcome.class;
  fill(
    verdict,
    element("div", { class: "heading" }, badge(outcome), element("h1", {}, title ?? "")),
    element("p", {}, outcome.summary),
    not_checked.length > 0 &&
      element("p", {}, element("b", {}, "Not all of it was checked."), " See the findings."),
    project && element("p", { class: "faint" }, prose(project)),
  );
  const hadFocus = panel.contains(document.activeElement);
  refill(tabs, tabButtons(drawing));
  panel.setAttribute("aria-labelledby", `tab-${drawing.tab}`);
  refill(panel, PANELS[drawing.tab](drawing));
  refill(byId("saved", HTMLElement), savedLine(drawing));
  // The control that had the focus may be gone. The next Tab then starts from the panel.
  if (hadFocus && !panel.contains(document.activeElement)) panel.focus();
  markPicture(drawing, reveal);
  if (reveal) panel.querySelector(".is-selected")?.scrollIntoView({ block: "nearest" });
}

function tabButtons(/** @type {OpenDrawing} */ drawing) {
  const { findings, marks } = drawing.review;
  const unread = marks.all.filter((it) => it.state === "unread").length;
  const tab = (/** @type {OpenDrawing["tab"]} */ name, /** @type {string} */ label, count = "") => {
    const show = () => {
      drawing.tab = name;
      drawing.render();
    };
    const isShown = drawing.tab === name;
    return button([label, count && element("span", { class: "count" }, count)], show, {
      id: `tab-${name}`,
      "data-key": name,
      role: "tab",
      "aria-selected": String(isShown),
      tabindex: isShown ? 0 : -1,
    });
  };
  return [
    tab("findings", "Findings", String(findings.length)),
    tab("marks", "Marks", unread ? `${unread} unread` : ""),
    tab("complete", "Complete it"),
  ];
}

function savedLine(/** @type {OpenDrawing} */ drawing) {
  const { path, version } = drawing.review.spec;
  const words = version ? "Your changes are saved in " : "Your changes will be saved in ";
  const undo = { "data-key": "undo", id: "undo", disabled: drawing.history.length === 0 };
  return [
    element("span", {}, words, element("code", {}, path)),
    button("Undo", () => drawing.undo(), undo),
  ];
}

async function download(/** @type {OpenDrawing} */ drawing, /** @type {string} */ ending) {
  await drawing.settled();
  const href = URL.createObjectURL(await report(drawing.path, ending));
  const stem = drawing.path.replace(/^.*\/|\.[^.]*$/g, "");
  element("a", { href, download: `${stem}-review.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

for (const it of byId("downloads", HTMLElement).querySelectorAll("button")) {
  it.addEventListener("click", () => {
    const drawing = current;
    if (drawing) attempt("Writing the report", () => download(drawing, it.dataset.ending ?? ""));
  });
}

tabs.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const all = [...tabs.querySelectorAll("button")];
  const at = all.findIndex((it) => it === event.target);
  const next = step && all.at((at + step) % all.length);
  if (!next) return;
  next.focus();
  next.click();
});

byId("side", HTMLElement).addEventListener("pointerdown", (event) => {
  // A list that drops down takes the release for itself.
  if (event.target instanceof HTMLSelectElement || event.button !== 0) return;
  click = new Promise((done) => {
    const release = () => setTimeout(() => done((click = null)));
    addEventListener("pointerup", release, { once: true });
    addEventListener("pointercancel", release, { once: true });
  });
});
