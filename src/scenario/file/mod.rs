//! A scenario as it is written: TOML text, the overrides laid over it, and its keys with their units.

mod compound;
pub(super) mod keys;
pub(super) mod market;
mod overrides;
mod rates;
mod reader;
#[cfg(test)]
mod schema;
pub(super) mod start;
mod syntax;
pub(super) mod times;
mod toml;
mod tree;
pub(super) mod units;
mod unquoted;
pub(super) mod values;
mod write;

pub(super) use compound::{Either, Named, OneOrMany, Spread};
pub(crate) use overrides::split_key;
pub(super) use overrides::{apply, expand, position_of};
pub(crate) use reader::Assumption;
pub(super) use reader::{Reader, nearest};
pub(super) use syntax::{MAX_BYTES, parse};
pub(super) use tree::{Node, Origin, Value};
pub(super) use write::document;
pub(crate) use write::quoted;
