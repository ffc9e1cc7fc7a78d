//! XLSX workbooks: SpreadsheetML, as in ECMA-376.

mod cells;
mod styles;
mod text;

use rustc_hash::FxHashMap;

use self::cells::SharedParts;
use super::archive::Archive;
use super::builder::WorkbookBuilder;
use super::error::WorkbookError;
use super::xml::XmlReader;

/// A link from one part of the archive to another.
struct Relationship {
    /// The last word of its type, such as `worksheet`.
    kind: String,
    path: String,
}

pub(super) fn read(
    archive: &mut Archive,
    builder: &mut WorkbookBuilder,
) -> Result<(), WorkbookError> {
    let package = relationships(archive, "")?;
    let path = path_of(&package, "officeDocument").unwrap_or("xl/workbook.xml");
    let links = relationships(archive, path)?;
    let mut shared = SharedParts::default();
    let strings = path_of(&links, "sharedStrings").unwrap_or("xl/sharedStrings.xml");
    if archive.has(strings) {
        shared.strings = text::shared_strings(&archive.text(strings)?)?;
    }
    let styles = path_of(&links, "styles").unwrap_or("xl/styles.xml");
    if archive.has(styles) {
        shared.styles = styles::read(&archive.text(styles)?)?;
    }

    let workbook = archive.text(path)?;
    let (mut xml, root) = XmlReader::open(&workbook)?;
    let mut sheets = Vec::new();
    while let Some(element) = xml.next_element(&root)? {
        match element.name() {
            "workbookPr" => builder.is_1904 |= element.flag("date1904") == Some(true),
            "calcPr" => shared.awaits_calculation = element.flag("fullCalcOnLoad") == Some(true),
            "sheet" => sheets.push(element),
            _ => {}
        }
    }
    for sheet in sheets {
        let link = sheet.attribute("id").and_then(|id| links.get(&*id));
        // The others hold a chart or a macro.
        if let Some(link) = link.filter(|link| link.kind == "worksheet") {
            let is_hidden = sheet.attribute("state").is_some_and(|it| it != "visible");
            builder.start_sheet(&sheet.attribute("name").unwrap_or_default(), is_hidden);
            shared.read_sheet(&archive.text(&link.path)?, builder)?;
            builder.end_sheet()?;
        }
    }
    Ok(())
}

/// The links from the part at `path`, by their ids.
fn relationships(
    archive: &mut Archive,
    path: &str,
) -> Result<FxHashMap<String, Relationship>, WorkbookError> {
    let (folder, file) = path.rsplit_once('/').unwrap_or(("", path));
    let list = format!("{folder}/_rels/{file}.rels");
    let mut links = FxHashMap::default();
    if !archive.has(&list) {
        return Ok(links);
    }
    let text = archive.text(&list)?;
    let (mut xml, root) = XmlReader::open(&text)?;
    while let Some(element) = xml.next_element(&root)? {
        let [id, kind, target] =
            ["Id", "Type", "Target"].map(|key| element.attribute(key).unwrap_or_default());
        let link = Relationship {
            kind: kind.rsplit('/').next().unwrap_or_default().into(),
            path: resolve(folder, &target),
        };
        links.insert(id.into_owned(), link);
    }
    Ok(links)
}

fn resolve(folder: &str, target: &str) -> String {
    let start = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

fn path_of<'a>(links: &'a FxHashMap<String, Relationship>, kind: &str) -> Option<&'a str> {
    Some(&links.values().find(|link| link.kind == kind)?.path)
}
