//! Expands `*` and `?` in arguments, which the shells of Windows leave to the program.

use std::ffi::OsString;
use std::path::Path;

use glob::MatchOptions;

use crate::api::files;

/// The paths that an argument matches. One that matches none stays as it is, as in a Unix shell.
pub(super) fn expand(argument: OsString) -> Vec<OsString> {
    let is_pattern = |text: &&str| text.contains(['*', '?']) && !text.starts_with('-');
    let paths = argument.to_str().filter(is_pattern).and_then(matches);
    paths.unwrap_or_else(|| vec![argument])
}

/// None if a folder cannot be read, so that part of the files is never taken for all of them.
fn matches(pattern: &str) -> Option<Vec<OsString>> {
    let options = MatchOptions {
        case_sensitive: false,
        ..MatchOptions::default()
    };
    let is_hidden = |path: &Path| path.file_name().is_some_and(files::is_hidden);
    let wants_hidden = is_hidden(pattern.as_ref());
    // Brackets mean nothing on Windows, where a download is often called `shaft[1].pdf`.
    let literal = pattern.replace('[', "[[]");
    let mut paths = Vec::new();
    for path in glob::glob_with(&literal, options).ok()? {
        let path = path.ok()?;
        if wants_hidden || !is_hidden(&path) {
            paths.push(path.into_os_string());
        }
    }
    Some(paths).filter(|paths| !paths.is_empty())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn only_stars_and_question_marks_are_wildcards() {
        let folder = tempfile::tempdir().unwrap();
        let names = "a1.pdf a[1].pdf B.PDF c.dxf d.xlsx ~$d.xlsx .e.pdf";
        for name in names.split(' ') {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let path = |name: &str| folder.path().join(name).into_os_string();
        for (pattern, expected) in [
            ("*.pdf", "B.PDF a1.pdf a[1].pdf"),
            ("?.dxf", "c.dxf"),
            ("a[1].pdf", "a[1].pdf"),
            ("a[1].*", "a[1].pdf"),
            ("*.xlsx", "d.xlsx"),
            (".*.pdf", ".e.pdf"),
            ("*.stp", "*.stp"),
        ] {
            let expected: Vec<_> = expected.split(' ').map(path).collect();
            assert_eq!(expand(path(pattern)), expected, "{pattern}");
        }
    }
}
