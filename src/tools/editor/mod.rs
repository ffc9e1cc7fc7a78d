//! What an editor asks about a place in a `.rules` file.
//!
//! A file is usually broken while it is typed. So the surroundings of a place are read from its
//! text alone, and only names are looked up, in whatever of the library could be declared.

mod complete;
mod hover;
mod place;
mod symbol;

pub(crate) use self::complete::{Sort, Suggestion};
pub(crate) use self::place::Place;
