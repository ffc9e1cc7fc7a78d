//! The nearest known name to a mistyped one.

/// How many names a hint lists before it stops.
const LISTED: usize = 16;

/// A text of more bytes is no mistyped name, and would be slow to compare.
const LONGEST: usize = 200;

/// The candidate that `name` is most likely a slip for, if any is close enough.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = Some(name)
        .filter(|name| name.len() <= LONGEST)?
        .to_lowercase();
    let length = name.chars().count();
    let allowed = (length / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| candidate.chars().count().abs_diff(length) <= allowed)
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed && distance < length)
        .min()
        .map(|(_, candidate)| candidate)
}

/// A hint that names the nearest candidate, or else lists them.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> String {
    let mut candidates: Vec<&str> = candidates.into_iter().collect();
    if let Some(near) = nearest(name, candidates.iter().copied()) {
        return format!("did you mean `{near}`?");
    }
    // Names that contain the text, or that it contains, are the likeliest of the rest.
    candidates.sort_by_key(|known| (!known.contains(name) && !name.contains(known), *known));
    candidates.dedup();
    let listed: Vec<String> = candidates
        .iter()
        .take(LISTED)
        .map(|c| format!("`{c}`"))
        .collect();
    match candidates.len() {
        0 => "there is none to choose from".into(),
        count if count > LISTED => format!("choose from {} and others", listed.join(", ")),
        _ => format!("choose from {}", listed.join(", ")),
    }
}
