//! What Pywikibot's users bring with them, read as data.
//!
//! - [`pattern`] searches and replaces as Python's `re` does.
//! - [`python`] reads the assignments in files such as `user-config.py`, without running them.
//! - [`ini`] reads `scripts.ini` as Python's configparser does.
//!
//! Nothing here does I/O or needs Python.
//!
//! ```
//! use rwb_pycompat::ini;
//! use rwb_pycompat::pattern::Pattern;
//!
//! let settings = ini::entries("[replace]\nExceptText = {{(?:in use|wip)}} ; leave", "replace")?;
//! assert_eq!(settings[0].key, "excepttext");
//!
//! let exception = Pattern::new(&settings[0].value, "i")?;
//! assert!(exception.is_match("{{In use}} The pear is a fruit.")?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cursor;
mod escapes;
pub mod ini;
pub mod pattern;
pub mod python;
