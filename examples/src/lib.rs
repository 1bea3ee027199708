//! Each module but `with_crate` is generated from the `.csvt` file of its name.

pub mod commands;
pub mod errors;
pub mod http_method;
pub mod keys;
pub mod labels;
pub mod messages;
pub mod planets;
pub mod profile;
pub mod registers;
pub mod roles;
pub mod stations;
pub mod with_crate;
