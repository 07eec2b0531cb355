//! Pages as simulated writes leave them.
//!
//! A preview lays an [`Overlay`] of them over the real wiki, and the memory back end is one with
//! nothing below it. Each kind of write says itself what it does to a [`TitleState`].

mod overlay;
mod state;
mod store;

pub(crate) use self::overlay::Overlay;
pub(crate) use self::state::{SimulatedPage, SimulatedRevision, TitleState};
