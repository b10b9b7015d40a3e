//! Names, opens and replaces files, so that none of a user's is lost.

mod name;
mod read;
mod write;

pub use name::{distinct_file_names, file_name, file_name_with_checksum, numbered_file_name};
pub use read::{open, opened, unicode_encoding};
pub use write::{Batch, Draft, WriteError, make_folder_for, write};
