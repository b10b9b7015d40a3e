//! What a project accepts of its driver: rules that it allows, and a baseline to be no worse than.

mod allow;
mod baseline;
mod project;
mod rules;

pub use allow::{AllowanceError, add_allowance, find_rule, is_common_practice};
pub use baseline::Baseline;
pub use project::{Allowance, allowed_in_project, project_allowances};
