// What an edit of a ruleset does: its problems, its tests, and the verdicts that it flips.

import { call, problemsOf } from "./api.js";
import { button, byId, element, fill } from "./dom.js";
import { addressOf } from "./folder.js";
import { badge, counted, placeOf, problemList, titled } from "./words.js";

/** The pause in typing after which the text is compiled, in milliseconds. */
const PAUSE = 300;
/** The drawings that are checked in one request. Progress is shown between requests. */
const BATCH = 8;
/** More failed tests are folded, to leave room for the flips. */
const UNFOLDED_TESTS = 2;
/** Further flips are only counted. */
const LISTED_FLIPS = 200;

const problemsPart = byId("problems", HTMLElement);
const testsPart = byId("tests", HTMLElement);
const flipsPart = byId("flips", HTMLElement);

/**
 * @typedef {object} EffectsHost
 * @property {() => RulesetDraft | null} draft None for a ruleset that cannot be edited.
 * @property {() => string[]} drawings
 * @property {(place: Place) => void} goTo
 * @property {(problems: Problem[]) => void} showProblems
 */

export class Effects {
  /** Counts the edits, so that work on an earlier text can tell that it is out of date. */
  #edition = 0;
  #timer = 0;
  /**
   * The tests and flips under way. They can be long, so only one lot runs at a time.
   * @type {Promise<unknown>}
   */
  #running = Promise.resolve();

  constructor(/** @type {EffectsHost} */ host) {
    this.host = host;
  }

  stop() {
    this.#edition += 1;
    clearTimeout(this.#timer);
    for (const part of [testsPart, flipsPart]) part.ariaBusy = "true";
  }

  updateSoon() {
    this.stop();
    this.#timer = setTimeout(() => this.update(), PAUSE);
  }

  async update() {
    this.stop();
    const edition = this.#edition;
    const isCurrent = () => edition === this.#edition;
    const draft = this.host.draft();
    if (!draft) return [problemsPart, testsPart, flipsPart].forEach((part) => show(part));

    const problems = await call("ruleset/problems", draft).catch(problemsOf);
    if (!isCurrent()) return;
    this.host.showProblems(problems);
    const list = problems.length > 0 ? this.#problemList(problems) : state("pass", "None");
    show(problemsPart, element("h2", {}, "Problems"), list);
    if (problems.some((it) => it.severity !== "warning")) {
      return [testsPart, flipsPart].forEach((part) => show(part));
    }
    this.#running = this.#running.then(async () => {
      if (isCurrent()) await this.#test(draft, isCurrent);
      if (isCurrent()) await this.#compare(draft, isCurrent);
    });
  }

  #problemList(/** @type {Problem[]} */ problems) {
    return problemList(problems, (problem) => {
      const { location } = problem;
      return (
        location && button(placeOf(problem), () => this.host.goTo(location), { class: "link" })
      );
    });
  }

  /**
   * @param {RulesetDraft} draft
   * @param {() => boolean} isCurrent
   */
  async #test(draft, isCurrent) {
    const heading = element("h2", {}, "Its tests");
    fill(testsPart, heading, element("progress", { "aria-label": "Running the tests" }));
    const result = await call("ruleset/test", draft).then(
      (files) => this.#testResults(files),
      (error) => this.#problemList(problemsOf(error)),
    );
    if (isCurrent()) show(testsPart, heading, result);
  }

  #testResults(/** @type {TestFileResult[]} */ files) {
    const all = files.reduce((sum, it) => sum + it.expectations, 0);
    const unmet = files.flatMap((it) => it.mismatches);
    const errors = files.flatMap((it) => it.errors);
    const asProblem = (
      /** @type {typeof unmet[number]} */ { subject, expected, actual, location },
    ) => ({
      message: `\`${subject}\` is ${actual}`,
      help: `the test expects ${expected}`,
      location,
    });
    const problems = [...errors, ...unmet.map(asProblem)];
    const outcome = problems.length > 0 ? "fail" : all > 0 ? "pass" : "missing";
    const words =
      files.length > 0
        ? `${all - unmet.length} of ${counted(all, "expectation")} met`
        : "It has none";
    const list = this.#problemList(problems);
    if (problems.length <= UNFOLDED_TESTS) return [state(outcome, words), list];
    const summary = element("summary", {}, `Show the ${problems.length} that fail`);
    return [state(outcome, words), element("details", {}, summary, list)];
  }

  /**
   * @param {RulesetDraft} draft
   * @param {() => boolean} isCurrent
   */
  async #compare(draft, isCurrent) {
    const heading = element("h2", {}, "Verdicts that flip");
    if (draft.texts.length === 0) {
      return show(
        flipsPart,
        heading,
        element("p", { class: "faint" }, "Change something to see what it moves."),
      );
    }
    const drawings = this.host.drawings();
    const progress = element("progress", {
      max: drawings.length,
      value: 0,
      "aria-label": "Checking the folder",
    });
    fill(flipsPart, heading, progress);
    /** @type {Difference} */
    const whole = { changes: [], drawings: 0, flips: [], errors: [] };
    for (let done = 0; done === 0 || done < drawings.length; done += BATCH) {
      const request = { draft, drawings: drawings.slice(done, done + BATCH) };
      const failed = (/** @type {unknown} */ error) => ({
        changes: [],
        drawings: 0,
        flips: [],
        errors: problemsOf(error),
      });
      const part = await call("ruleset/flips", request).catch(failed);
      if (!isCurrent()) return;
      whole.changes = part.changes;
      whole.drawings += part.drawings;
      whole.flips.push(...part.flips);
      whole.errors.push(...part.errors);
      progress.value = done + BATCH;
    }
    show(flipsPart, heading, differenceOf(whole));
  }
}

function show(/** @type {HTMLElement} */ part, /** @type {Child[]} */ ...children) {
  fill(part, children).ariaBusy = null;
}

function state(/** @type {string} */ mark, /** @type {string} */ word) {
  return element("p", { class: "outcome" }, badge({ class: mark, word }));
}

function differenceOf(/** @type {Difference} */ { changes, drawings, flips, errors }) {
  const words = `${counted(flips.length, "verdict")} in ${counted(drawings, "drawing")}`;
  const change = (/** @type {Difference["changes"][number]} */ { change, subject, aspects }) =>
    element(
      "li",
      {},
      element("span", {}, `${titled(change)}: `, element("code", {}, subject)),
      aspects.map((it) =>
        element("span", { class: "help" }, `${it.name}: ${it.old ?? "none"} → ${it.new ?? "none"}`),
      ),
    );
  return [
    state(flips.length > 0 ? "warning" : "pass", words),
    element("ul", { class: "problems" }, flips.slice(0, LISTED_FLIPS).map(flipItem)),
    flips.length > LISTED_FLIPS &&
      element("p", { class: "faint" }, `The first ${LISTED_FLIPS} are listed.`),
    errors.length > 0 && [element("h2", {}, "Could not be compared"), problemList(errors)],
    changes.length > 0 && [
      element("h2", {}, "What has changed"),
      element("ul", { class: "problems" }, changes.map(change)),
    ],
  ];
}

function flipItem(/** @type {Flip} */ { file, feature, rule, before, after }) {
  return element(
    "li",
    { class: "flip" },
    element("a", { class: "place", href: addressOf(file.replaceAll("\\", "/")) }, file),
    element("span", {}, element("b", {}, feature), " ", element("code", {}, rule)),
    element("span", {}, verdictBadge(before), " → ", verdictBadge(after)),
    element("span", { class: "help" }, after.message),
  );
}

function verdictBadge(/** @type {VersionVerdict} */ { verdict, severity }) {
  const name = verdict === "fail" && severity === "warning" ? "warning" : verdict;
  return badge({ class: name, word: name.replaceAll("_", " ") });
}
