//! Changes a TOML text, and keeps its comments and its layout.

use std::fmt;

use toml_edit::visit::{self, Visit};
use toml_edit::{ArrayOfTables, Decor, DocumentMut, Item, RawString, Table, TableLike, Value};

use crate::base::source::Diagnostic;

#[derive(Clone)]
pub(crate) struct TomlEditor(DocumentMut);

impl TomlEditor {
    pub(crate) fn parse(file: &str, text: &str) -> Result<Self, Diagnostic> {
        text.parse().map(Self).map_err(|error| {
            let error = Diagnostic::error(format!("this is not TOML: {}", error.message()));
            error.in_file(file).with_help("correct its text first")
        })
    }

    pub(crate) fn get(&self, path: &[String]) -> Option<&Item> {
        let root = self.0.as_item();
        path.iter().try_fold(root, |item, key| item.get(key))
    }

    /// Makes the table at `path` unless it exists. A new one goes at the end of the text.
    pub(crate) fn table(&mut self, path: &[String]) -> Option<&mut dyn TableLike> {
        let mut last = self.get(path).is_none().then(|| self.table_at_end());
        let mut item = self.0.as_item_mut();
        for (depth, key) in (1..).zip(path) {
            let table = item.as_table_like_mut()?;
            if !table.contains_key(key) {
                let new = last.take_if(|_| depth == path.len());
                table.insert(key, Item::Table(new.unwrap_or_else(implicit_table)));
            }
            item = table.get_mut(key)?;
        }
        item.as_table_like_mut()
    }

    /// A comment after the old value stays after the new one.
    pub(crate) fn set(&mut self, path: &[String], key: &str, mut value: Value) {
        let Some(table) = self.table(path) else {
            return;
        };
        if let Some(old) = table.get_mut(key).and_then(Item::as_value_mut) {
            value.decor_mut().clone_from(old.decor());
            *old = value;
        } else {
            table.insert(key, Item::Value(value));
        }
    }

    /// Removes a value or a table. Its comments stay in the text.
    pub(crate) fn remove(&mut self, path: &[String], key: &str) {
        if self.get(path).and_then(|table| table.get(key)).is_none() {
            return;
        }
        let Some(table) = self.table(path) else {
            return;
        };
        let mut comments = Comments::default();
        comments.add_entry(table, key);
        let before = table.iter().map(|(it, _)| it).take_while(|it| *it != key);
        let before = before.last().map(str::to_owned);
        let is_value = table.remove(key).is_some_and(|it| it.is_value());

        let before = before.filter(|_| is_value);
        match before.and_then(|before| table.get_mut(&before)?.as_value_mut()) {
            Some(value) if !comments.0.is_empty() => {
                let after = raw(value.decor().suffix());
                let after = format!("{after}\n{}", comments.0.trim_end());
                value.decor_mut().set_suffix(after);
            }
            _ => self.append_comments(&comments),
        }
    }

    /// Adds a table to the list that is written `[[list]]`.
    pub(crate) fn push<'k>(
        &mut self,
        list: &str,
        entries: impl IntoIterator<Item = (&'k str, Value)>,
    ) {
        let mut table = self.table_at_end();
        table.extend(entries);
        let mut tables = self.take_list(list);
        tables.push(table);
        self.0.insert(list, Item::ArrayOfTables(tables));
    }

    /// Removes a table from such a list. Its comments stay in the text.
    pub(crate) fn remove_from(&mut self, list: &str, index: usize) {
        let mut tables = self.take_list(list);
        if index < tables.len() {
            let mut comments = Comments::default();
            comments.visit_table(&tables.remove(index));
            self.append_comments(&comments);
        }
        self.0.insert(list, Item::ArrayOfTables(tables));
    }

    /// A lone table counts as a list of one.
    fn take_list(&mut self, list: &str) -> ArrayOfTables {
        let mut comments = Comments::default();
        if self.0.get(list).is_some_and(Item::is_value) {
            comments.add_entry(self.0.as_table(), list);
            self.append_comments(&comments);
        }
        let item = self.0.remove(list).unwrap_or_default();
        item.into_array_of_tables()
            .unwrap_or_else(|item| item.into_table().into_iter().collect())
    }

    /// An empty table that is written after everything else, the last comments included.
    fn table_at_end(&mut self) -> Table {
        let mut last = LastPosition(0);
        last.visit_document(&self.0);
        let comments = raw(Some(self.0.trailing())).trim_end().to_owned();
        let gap = match (comments.is_empty(), self.0.is_empty()) {
            (true, true) => "",
            (true, false) => "\n",
            (false, _) => "\n\n",
        };
        self.0.set_trailing("");
        let mut table = Table::new();
        table.set_position(Some(last.0 + 1));
        table.decor_mut().set_prefix(comments + gap);
        table
    }

    fn append_comments(&mut self, comments: &Comments) {
        if !comments.0.is_empty() {
            let earlier = raw(Some(self.0.trailing()));
            self.0.set_trailing(format!("{earlier}\n{}", comments.0));
        }
    }
}

impl fmt::Display for TomlEditor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn implicit_table() -> Table {
    let mut table = Table::new();
    table.set_implicit(true);
    table
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}

/// The comments in and around some items, a line each.
#[derive(Default)]
struct Comments(String);

impl Comments {
    fn add(&mut self, decor: &Decor) {
        let lines = raw(decor.prefix())
            .lines()
            .chain(raw(decor.suffix()).lines());
        for line in lines.map(str::trim).filter(|line| !line.is_empty()) {
            self.0.extend([line, "\n"]);
        }
    }

    fn add_entry(&mut self, table: &dyn TableLike, key: &str) {
        if let Some((key, item)) = table.get_key_value(key) {
            self.add(key.leaf_decor());
            self.visit_item(item);
        }
    }
}

impl Visit<'_> for Comments {
    fn visit_table(&mut self, table: &Table) {
        self.add(table.decor());
        for (key, _) in table {
            self.add_entry(table, key);
        }
    }

    fn visit_value(&mut self, value: &Value) {
        self.add(value.decor());
        visit::visit_value(self, value);
    }
}

/// The position of the table that is written last.
struct LastPosition(isize);

impl Visit<'_> for LastPosition {
    fn visit_table(&mut self, table: &Table) {
        self.0 = self.0.max(table.position().unwrap_or(0));
        visit::visit_table(self, table);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SPEC: &str = "# The gearbox.\n[surface.a]\nsize = \"Ø30 p6\"  # as drawn\n\
        # from the catalogue\nra = \"1 µm\"\n\n[press_fit.f]\nshaft = \"a\"\n# torque = \"…\"\n";

    fn edited(text: &str, edit: impl FnOnce(&mut TomlEditor)) -> String {
        let mut editor = TomlEditor::parse("spec.toml", text).unwrap();
        edit(&mut editor);
        editor.to_string()
    }

    fn path(dotted: &str) -> Vec<String> {
        dotted.split('.').map(String::from).collect()
    }

    #[test]
    fn a_new_value_keeps_the_comment_of_the_old() {
        let text = edited(SPEC, |it| {
            it.set(&path("surface.a"), "size", "Ø30 r6".into())
        });
        assert_eq!(text, SPEC.replace("p6", "r6"));
    }

    #[test]
    fn a_new_table_comes_after_the_last_comment() {
        let text = edited(SPEC, |it| it.set(&path("surface.b"), "ra", "2 µm".into()));
        assert_eq!(text, format!("{SPEC}\n[surface.b]\nra = \"2 µm\"\n"));
    }

    #[test]
    fn what_is_removed_leaves_its_comments() {
        let text = edited(SPEC, |it| it.remove(&path("surface.a"), "ra"));
        assert_eq!(text, SPEC.replace("ra = \"1 µm\"\n", ""));

        let text = edited(SPEC, |it| it.remove(&path("surface"), "a"));
        let comments = "# torque = \"…\"\n\n# The gearbox.\n# as drawn\n# from the catalogue\n";
        assert_eq!(text, format!("\n[press_fit.f]\nshaft = \"a\"\n{comments}"));
    }

    #[test]
    fn a_list_takes_a_table_however_it_was_written() {
        for list in [
            "[[w]]\nn = 1\n",
            "[w]\nn = 1\n",
            "w = [{ n = 1 }]\n",
            "w = { n = 1 }\n",
        ] {
            let text = edited(list, |it| it.push("w", [("n", 2.into())]));
            let expected = "w = [{ n = 1 }, { n = 2 }]".parse::<toml::Table>();
            assert_eq!(text.parse::<toml::Table>(), expected, "{text}");
        }
    }

    #[test]
    fn an_inline_table_takes_a_key() {
        let text = edited("[f.a]\nshaft = { ra = 1 }\n", |it| {
            it.set(&path("f.a.shaft"), "rz", 4.into());
        });
        let expected = "f.a.shaft = { ra = 1, rz = 4 }".parse::<toml::Table>();
        assert_eq!(text.parse::<toml::Table>(), expected);
    }
}
