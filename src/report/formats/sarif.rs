//! The report as SARIF 2.1.0, written a result at a time. The tool's rules therefore come last.
//!
//! An undecided check is a result of the default kind, `fail`. The kinds `open` and `review` would
//! fit better, but they must have the level `none`, which a gate takes for a pass.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::entry::{EntryKind, ReportEntry};
use super::json::{encoded, write_member};
use super::page::Pages;
use super::style::{Palette, WIDTH, safe};
use super::{Options, Renderer, Run};
use crate::base::hex;
use crate::base::source::Severity;
use crate::engine::analysis::Verdict;
use crate::language::compile::{Library, Rule};
use crate::report::{Detail, Report, Selection};

const SCHEMA_URI: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// All but the separator of a path and the unreserved characters of RFC 3986.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

pub(super) struct Sarif {
    options: Options,
    /// The description of each rule that has a result so far.
    rules: BTreeMap<String, Value>,
    /// How often each hash has occurred among the entries that are not checks.
    repeats: FxHashMap<String, usize>,
}

impl Sarif {
    pub(super) fn new(options: Options) -> Self {
        Self {
            options,
            rules: BTreeMap::new(),
            repeats: FxHashMap::default(),
        }
    }

    fn start(out: &mut dyn Write) -> io::Result<()> {
        write!(
            out,
            "{{\"$schema\":\"{SCHEMA_URI}\",\"version\":\"2.1.0\",\n\"runs\":[{{\"results\":["
        )
    }

    /// `library` is none for the errors of a run.
    fn add(
        &mut self,
        out: &mut dyn Write,
        entry: &ReportEntry<'_>,
        library: Option<&Library>,
    ) -> io::Result<()> {
        if self.rules.is_empty() {
            Self::start(out)?;
        } else {
            out.write_all(b",")?;
        }
        let rule = library.and_then(|it| Some((it, &it.rules[it.rule_named(entry.rule())?])));
        if !self.rules.contains_key(entry.rule()) {
            let descriptor = descriptor(entry, &help(entry, rule)?);
            self.rules.insert(entry.rule().to_owned(), descriptor);
        }
        let is_once = rule.is_some_and(|(_, rule)| rule.clauses.once);
        let mut result = result(entry, self.options);
        // GitHub reads only this key.
        result["partialFingerprints"] =
            json!({"primaryLocationLineHash": self.fingerprint(entry, is_once)});
        write!(out, "\n{}", encoded(&result)?)
    }

    /// Knows a result by what it is about, and not by its line, which saving a drawing changes.
    /// An imported feature is named after what its callout says.
    fn fingerprint(&mut self, entry: &ReportEntry<'_>, is_once: bool) -> String {
        let subject = match entry.kind {
            // Which feature stands for them all depends on the order in the file.
            EntryKind::Check(_, check) if is_once && check.verdict == Verdict::Fail => "",
            EntryKind::Check(feature, _) => &feature.name,
            EntryKind::Issue(_) => &entry.message,
        };
        let digest = Sha256::digest([&uri(entry.file), entry.rule(), subject].join("\0"));
        let hash = hex::encode(&digest[..8]);
        if entry.check().is_some() {
            return format!("{hash}:1");
        }
        let count = self.repeats.entry(hash.clone()).or_default();
        *count += 1;
        format!("{hash}:{count}")
    }
}

impl Renderer for Sarif {
    fn drawing(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        // Code scanning services raise an alert for every result, whatever its kind.
        let all = self.options.all;
        let selection = Selection {
            keep: &|verdict, _| all || !verdict.is_clear(),
            detail: Detail::Checks,
            every_feature: false,
        };
        for entry in ReportEntry::of_drawing(report) {
            self.add(out, &entry, Some(report.library()))?;
        }
        for feature in report.select(selection) {
            for entry in ReportEntry::of_feature(report.file(), &feature) {
                self.add(out, &entry, Some(report.library()))?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        for entry in ReportEntry::of_run(run) {
            self.add(out, &entry, None)?;
        }
        if self.rules.is_empty() {
            Self::start(out)?;
        }
        out.write_all(b"]")?;
        let driver = json!({
            "name": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "rules": self.rules.values().collect::<Vec<_>>(),
        });
        let status = run.status(self.options);
        let notifications: Vec<Value> = ReportEntry::of_run(run).map(notification).collect();
        let invocation = json!({
            "executionSuccessful": run.summary.unusable == 0,
            "exitCode": status.exit_code(),
            "toolExecutionNotifications": notifications,
        });
        let totals = json!({"status": status, "summary": run.summary, "rulesets": run.rulesets()});
        write_member(out, "tool", &json!({"driver": driver}))?;
        write_member(out, "invocations", &[invocation])?;
        write_member(out, "columnKind", &"unicodeCodePoints")?;
        write_member(out, "properties", &totals)?;
        out.write_all(b"}]}\n")
    }
}

fn notification(entry: ReportEntry<'_>) -> Value {
    json!({"level": "error", "message": message(&entry), "locations": [location(&entry)]})
}

/// A rule's page, as `drawcheck explain` prints it, or what an entry that is no check means.
fn help(entry: &ReportEntry<'_>, rule: Option<(&Library, &Rule)>) -> io::Result<String> {
    let mut page = Vec::new();
    if let Some((library, rule)) = rule {
        let mut pages = Pages {
            out: &mut page,
            library,
            palette: Palette::default(),
        };
        pages.rule(rule)?;
    } else if let EntryKind::Issue(issue) = entry.kind {
        page.extend(textwrap::fill(issue.help(), WIDTH).bytes());
    }
    Ok(String::from_utf8_lossy(&page).into_owned())
}

fn descriptor(entry: &ReportEntry<'_>, help: &str) -> Value {
    let lines: Vec<String> = help.lines().map(literal).collect();
    // In an indented block, nothing that a ruleset says is taken for markup.
    let block = lines.iter().map(|line| format!("    {line}\n"));
    let title = Some(entry.title())
        .filter(|title| !title.is_empty())
        .unwrap_or(entry.rule());
    let cite = entry.check().and_then(|check| check.cite.as_ref());
    let full = cite.map_or_else(|| title.to_owned(), |cite| format!("{title} ({cite})"));
    json!({
        "id": entry.rule(),
        "shortDescription": {"text": literal(title)},
        "fullDescription": {"text": literal(&full)},
        "help": {"text": lines.join("\n"), "markdown": block.collect::<String>()},
        "defaultConfiguration": {"level": entry.severity()},
    })
}

fn result(entry: &ReportEntry<'_>, options: Options) -> Value {
    let (kind, level) = match entry.check().map(|check| check.verdict) {
        Some(Verdict::Pass) => ("pass", json!("none")),
        Some(Verdict::NotApplicable) => ("notApplicable", json!("none")),
        // For the services that ignore suppressions.
        Some(Verdict::Waived) => ("fail", json!("note")),
        _ if entry.blocks(options.deny_warnings) => ("fail", json!(Severity::Error)),
        _ => ("fail", json!(Severity::Warning)),
    };
    let mut properties = json!({"verdict": entry.verdict(), "drawing": entry.file});
    let mut suppressions = Vec::new();
    if let Some(check) = entry.check() {
        properties["standing"] = json!(check.standing);
        for (key, quantity) in [
            ("actual", &check.actual),
            ("limit", &check.limit),
            ("margin", &check.margin),
        ] {
            if let Some(quantity) = quantity {
                properties[key] = json!(quantity);
            }
        }
        if let Some(waiver) = &check.waiver {
            suppressions.push(json!({
                "kind": "inSource",
                "status": "accepted",
                "justification": waiver.to_string(),
            }));
        }
    }
    json!({
        "ruleId": entry.rule(),
        "kind": kind,
        "level": level,
        "message": message(entry),
        "locations": [location(entry)],
        // Either every result of a run has this key, or none may (§3.27.23).
        "suppressions": suppressions,
        "properties": properties,
    })
}

fn message(entry: &ReportEntry<'_>) -> Value {
    let is_undecided = entry
        .check()
        .is_some_and(|check| check.verdict.is_undecided());
    let undecided = if is_undecided { "undecided: " } else { "" };
    let headline = match entry.feature() {
        Some(feature) => format!("{}: {undecided}{}", feature.name, entry.message),
        None => entry.message.to_string(),
    };
    let lines = std::iter::once(headline).chain(entry.details());
    json!({"text": lines.map(|line| literal(&line)).collect::<Vec<_>>().join("\n")})
}

/// Text in which a viewer finds no placeholder (§3.11.5) and no link (§3.11.6).
fn literal(text: &str) -> String {
    safe(text)
        .replace('{', "{{")
        .replace('}', "}}")
        .replace("](", "] (")
}

/// Every result has a location, because GitHub refuses a whole file if one result has none.
fn location(entry: &ReportEntry<'_>) -> Value {
    let file = entry.location.map_or(entry.file, |place| place.file());
    let mut region = json!({"startLine": entry.location.map_or(1, |place| place.line())});
    // The column of a cell is not counted in characters.
    if let Some(place) = entry.location.filter(|place| place.cell().is_none()) {
        region["startColumn"] = json!(place.column());
        if !place.text().is_empty() && !place.text().contains(['\n', '\r']) {
            region["endColumn"] = json!(place.column() + place.text().chars().count());
        }
    }
    let mut location =
        json!({"physicalLocation": {"artifactLocation": {"uri": uri(file)}, "region": region}});
    if let Some(place) = entry.location.filter(|place| place.cell().is_some()) {
        location["message"] = json!({"text": literal(&place.to_string())});
    }
    if let Some(feature) = entry.feature() {
        let qualified = format!("{}.{}", feature.kind, feature.name);
        location["logicalLocations"] =
            json!([{"name": feature.name, "fullyQualifiedName": qualified}]);
    }
    location
}

/// A path as a URI reference. A relative one stays relative, to match the service's checkout.
fn uri(file: &str) -> String {
    let path = file.replace(MAIN_SEPARATOR, "/");
    let escaped = utf8_percent_encode(path.trim_start_matches("./"), ESCAPED).to_string();
    match escaped.as_str() {
        "" => ".".into(),
        rooted if rooted.starts_with('/') => format!("file://{rooted}"),
        drive if Path::new(file).is_absolute() => {
            format!("file:///{}", drive.replacen("%3A", ":", 1))
        }
        _ => escaped,
    }
}
