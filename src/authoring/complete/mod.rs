//! Completing a drawing: forms made from the kinds' inputs, and the changes that they make to a spec.

mod change;
mod form;
mod new_feature;
mod toml_editor;

pub(crate) use self::change::{SpecChange, SpecChanger};
pub(crate) use self::form::Form;
pub(crate) use self::new_feature::AddableKind;
pub(crate) use self::toml_editor::TomlEditor;
