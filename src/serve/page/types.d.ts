// What the server sends and takes. The Rust types of the same names explain each field.

interface Place {
  file: string;
  line: number;
  column: number;
  cell?: string;
  page?: number;
}

interface Problem {
  message: string;
  help?: string;
  location?: Place;
  severity?: "error" | "warning";
  length?: number;
}

interface TextFile {
  path: string;
  text: string;
  version: string | null;
}

interface FolderListing {
  folder: string;
  drawings: string[];
  is_cut_short: boolean;
  rulesets: string[];
  bundled: string[];
  upload_limit: number;
}

type Corners = [number, number, number, number];

interface PageView {
  file: string;
  page: number;
  name: string;
  svg: string;
  matrix: number[];
  extents: [PagePoint, Corners][];
}

interface PagePoint {
  page: number;
  x: number;
  y: number;
}

interface PageSpot {
  file: string;
  point: PagePoint;
}

interface MarkPlace {
  key: string;
  text: string;
  place: string;
  spot: PageSpot | null;
}

interface ListedMark extends MarkPlace {
  state: "read" | "unread" | "set_aside";
  meaning: string;
  features: string[];
  is_size: boolean;
  can_be_tied: boolean;
  on: string | null;
  can_be_settled: boolean;
  settlement: { index: number; text: string } | null;
}

interface VerdictMark {
  class: string;
  word: string;
}

interface CheckCard {
  rule: string;
  mark: VerdictMark;
  message: string;
  fact: string | null;
  remedy: string | null;
  working: string;
}

interface FindingCard extends CheckCard {
  number: number;
  features: string[];
  callouts: MarkPlace[];
}

interface FormField {
  input: string;
  doc: string;
  unit: string | null;
  given: string | null;
  fixed: string | null;
  default: string | null;
  choices: { value: string; label: string | null }[];
  is_list: boolean;
  is_reference: boolean;
  is_needed: boolean;
  is_main: boolean;
}

interface FormSection {
  feature: string;
  kind: string;
  doc: string;
  role: string | null;
  drawn: string[];
  fields: FormField[];
}

interface FocusedFeature {
  name: string;
  is_added: boolean;
  form: FormSection[];
  checks: CheckCard[];
}

interface AddableKind {
  name: string;
  doc: string;
  takes_surface: boolean;
}

interface Review {
  spec: TextFile;
  title: string | null;
  outcome: { word: string; class: string; summary: string };
  project: string | null;
  findings: FindingCard[];
  is_cut_short: boolean;
  not_checked: { message: string; features: string[] }[];
  obstacles: Problem[];
  notes: Problem[];
  marks: { all: ListedMark[]; is_cut_short: boolean; settlements: string[] };
  added: { name: string; kind: string }[];
  kinds: AddableKind[];
  focus: FocusedFeature | null;
}

interface MarkChange {
  text: string;
  point?: PagePoint;
  reads?: string;
  on?: string;
  reason?: string;
  replaces?: number;
}

type SpecChange =
  | { action: "set"; feature: string; input: string; text: string }
  | { action: "add"; kind: string; surfaces: string[] }
  | { action: "define"; feature: string; input: string }
  | { action: "remove"; feature: string }
  | { action: "waive"; features: string[]; rule: string; reason: string; by: string; until: string }
  | { action: "unwaive"; features: string[]; rule: string }
  | ({ action: "settle" } & MarkChange)
  | { action: "unsettle"; index: number };

interface RulesetDraft {
  path: string;
  texts: TextFile[];
}

interface OpenRuleset {
  texts: TextFile[];
  is_in_use: boolean;
}

interface TestFileResult {
  file: string;
  expectations: number;
  mismatches: { subject: string; expected: string; actual: string; location: Place }[];
  errors: Problem[];
}

interface VersionVerdict {
  verdict: string;
  severity?: string;
  message: string;
}

interface Flip {
  file: string;
  feature: string;
  rule: string;
  before: VersionVerdict;
  after: VersionVerdict;
}

interface Difference {
  changes: {
    change: string;
    subject: string;
    aspects: { name: string; old?: string; new?: string }[];
  }[];
  drawings: number;
  flips: Flip[];
  errors: Problem[];
}

interface SaveRequest<Edit> {
  path: string;
  feature: string | null;
  version: string | null;
  edit: Edit;
}

/** Each route, with what it takes and what it gives. */
interface Routes {
  listing: [null, FolderListing];
  review: [{ path: string; feature: string | null }, Review];
  pages: [{ path: string }, PageView[]];
  spec: [{ path: string }, TextFile];
  change: [SaveRequest<SpecChange>, Review];
  rewrite: [SaveRequest<string>, Review];
  "ruleset/open": [{ path: string }, OpenRuleset];
  "ruleset/bundled": [{ path: string }, OpenRuleset];
  "ruleset/copy": [{ path: string }, string];
  "ruleset/use": [{ path: string }, null];
  "ruleset/problems": [RulesetDraft, Problem[]];
  "ruleset/test": [RulesetDraft, TestFileResult[]];
  "ruleset/flips": [{ draft: RulesetDraft; drawings: string[] }, Difference];
  "ruleset/save": [RulesetDraft, OpenRuleset];
}

type Child = Node | string | false | null | undefined | Child[];

type Attributes = Record<
  string,
  string | number | boolean | null | undefined | ((event: Event) => unknown)
>;
