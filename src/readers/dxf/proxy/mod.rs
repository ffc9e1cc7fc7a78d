//! Proxy graphics: the picture that an add-on saves with each entity of its own, for programs that
//! lack the add-on. The Open Design Alliance's specification of DWG describes the format.

mod commands;
mod fields;
mod polyline;

use kurbo::BezPath;

use super::database::{Database, is_insert};
use super::lettering::Lettering;
use super::record::Record;

/// The number of the first class in a file's `CLASSES`.
const FIRST_CLASS: usize = 500;
/// What the names of AutoCAD Mechanical's entities start with.
const MECHANICAL: [&str; 3] = ["ACM", "AMDT", "ACAMG"];
/// Standard entities that may carry graphics, and are drawn from their own groups or not at all.
const STANDARD: [&str; 9] = [
    "HATCH",
    "LWPOLYLINE",
    "MESH",
    "IMAGE",
    "WIPEOUT",
    "PDFUNDERLAY",
    "DWFUNDERLAY",
    "DGNUNDERLAY",
    "LIGHT",
];

/// Classes that are saved with an empty picture and hold no callouts: Inventor's centre lines, and
/// the origin of a hole table.
pub(super) const WITHOUT_CALLOUTS: [&str; 2] = ["ACIDCOMPLEXENTITY", "ACAMGHOLECHARTORIGIN"];

/// One thing in a picture, in the coordinates of the entity's block.
pub(super) enum Primitive {
    Stroke(BezPath),
    Fill(BezPath),
    Text(Lettering),
}

/// Whether the entity can be read only from its graphics.
pub(super) fn is_proxy(entity: Record) -> bool {
    match entity.kind() {
        "ACAD_PROXY_ENTITY" => true,
        kind if MECHANICAL.iter().any(|prefix| kind.starts_with(prefix)) => true,
        _ if entity.get(310).is_none() || is_insert(entity) => false,
        // Its graphics have the block that it shows, with the attributes in their places.
        "MULTILEADER" | "MLEADER" => entity.from(300).integer(296) == 1,
        kind => !STANDARD.contains(&kind) && stored(entity).is_some(),
    }
}

/// The name of the entity's class, such as `ACMSURFSYM`.
pub(super) fn class<'a>(database: &Database<'a>, entity: Record<'a>) -> &'a str {
    if entity.kind() != "ACAD_PROXY_ENTITY" {
        return entity.kind();
    }
    // Saving to an older version wraps the entity, and moves its class to the extended data.
    let wrapped = entity
        .parts(1000)
        .find(|it| it.kind() == "AcadProxyRoundTripData");
    let number = wrapped.map_or(entity.integer(91), |data| data.integer(1071));
    let index = usize::try_from(number)
        .ok()
        .and_then(|it| it.checked_sub(FIRST_CLASS));
    let name = index.and_then(|index| database.classes.get(index));
    name.copied().unwrap_or(entity.kind())
}

/// What the entity draws, each thing with its layer. `None` if the picture is missing or damaged.
pub(super) fn graphics<'a>(
    database: &Database<'a>,
    entity: Record<'a>,
) -> Option<Vec<(&'a str, Primitive)>> {
    let digits = stored(entity)?
        .groups()
        .skip(1)
        .take_while(|it| it.code == 310);
    let digits: Vec<u8> = digits
        .flat_map(|it| it.value.trim_ascii().bytes())
        .collect();
    let byte = |pair: &[u8; 2]| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
    let bytes: Vec<u8> = digits
        .as_chunks()
        .0
        .iter()
        .map(byte)
        .collect::<Option<_>>()?;
    let drawn = commands::run(database, entity, &bytes)?;
    // Where saving pictures is switched off, each is a box with the name of the class in it.
    let class = class(database, entity);
    let names_class = |(_, primitive): &(&str, Primitive)| match primitive {
        Primitive::Text(text) => text
            .plain()
            .concat()
            .to_ascii_uppercase()
            .starts_with(class),
        _ => false,
    };
    Some(drawn).filter(|drawn| !drawn.iter().any(names_class))
}

/// The groups from the length of the graphics on. Since 2010 the length has another code.
fn stored(entity: Record<'_>) -> Option<Record<'_>> {
    let mut starts = [92, 160].into_iter().map(|code| entity.from(code));
    starts.find(|start| start.groups().nth(1).is_some_and(|next| next.code == 310))
}
