//! The harness itself, on which every other test relies.

mod cases;
mod wikis;
