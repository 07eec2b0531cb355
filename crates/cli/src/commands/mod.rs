//! The commands that every launcher can offer beside its scripts, one file each.

mod apply;
mod completions;
mod doctor;
mod login;
mod manpages;
mod new;
mod rights;
mod runs;
mod show;
mod undo;

use crate::script::Registration;

/// In the order of the help.
pub(crate) fn all() -> Vec<Registration> {
    vec![
        Registration::of::<login::Login>("login"),
        Registration::about_scripts::<doctor::Doctor>("doctor"),
        Registration::of::<show::Show>("show"),
        Registration::of::<apply::Apply>("apply"),
        Registration::of::<runs::Runs>("runs"),
        Registration::of::<undo::Undo>("undo"),
        Registration::of::<new::New>("new"),
        Registration::about_scripts::<completions::Completions>("completions"),
        Registration::about_scripts::<manpages::Manpages>("manpages"),
    ]
}
