//! Splitting a run between machines.

use std::num::NonZeroU32;
use std::str::FromStr;

use md5::{Digest, Md5};
use rwb_wikitext::Title;

/// One of several parts that hold every page once between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    /// The number of the part, counted from 0.
    index: u32,
    count: NonZeroU32,
}

impl Shard {
    /// Returns whether the page is in this part.
    ///
    /// The answer depends on the title alone. It must never change, since the machines of one run
    /// may have different releases.
    pub fn holds(self, title: &Title) -> bool {
        // A page and its talk page stay together, since a script may go from one to the other.
        // Their namespaces differ only in the lowest bit.
        let subject_namespace = title.namespace().id() & !1;
        let digest = Md5::digest(format!("{subject_namespace}:{}", title.text()));
        let hash = u32::from_be_bytes([digest[0], digest[1], digest[2], digest[3]]);
        hash % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Parses `I/N`. Schedulers count from 0 or from 1, so part N is part 0.
    fn from_str(typed: &str) -> Result<Self, Self::Err> {
        const WANTED: &str = "write the part and the number of parts, as in 2/8";
        let (index, count) = typed.split_once('/').ok_or(WANTED)?;
        let index: u32 = index.trim().parse().map_err(|_| WANTED)?;
        let count: NonZeroU32 = count.trim().parse().map_err(|_| WANTED)?;
        if index > count.get() {
            return Err("the part cannot be greater than the number of parts");
        }
        Ok(Self {
            index: index % count,
            count,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use rwb_wikitext::Dialect;

    use super::*;

    /// Returns those `indices` for which `-shard:INDEX/7` holds `title`.
    fn parts(title: &Title, indices: Range<usize>) -> Vec<usize> {
        let mut holding = Vec::new();
        for index in indices {
            let shard: Shard = format!("{index}/7").parse().unwrap();
            if shard.holds(title) {
                holding.push(index);
            }
        }
        holding
    }

    #[test]
    fn a_page_is_in_one_part_however_they_are_counted() {
        let dialect = Dialect::default();
        let mut sizes = [0; 7];
        for number in 0..700 {
            let page = dialect.title(&format!("Page {number}")).unwrap();
            let talk_page = dialect.title(&format!("Talk:Page {number}")).unwrap();
            let from_zero = parts(&page, 0..7);
            assert_eq!(from_zero.len(), 1);
            assert_eq!(parts(&page, 1..8).len(), 1);
            assert_eq!(parts(&talk_page, 0..7), from_zero);
            sizes[from_zero[0]] += 1;
        }
        for size in sizes {
            assert!((70..130).contains(&size), "{sizes:?}");
        }
    }

    #[test]
    fn the_parts_are_the_same_in_every_release() {
        let dialect = Dialect::default();
        for name in ["Pear", "Plum", "User talk:Åsa"] {
            assert_eq!(parts(&dialect.title(name).unwrap(), 0..7), [6], "{name}");
        }
    }

    #[test]
    fn slips_are_refused() {
        for typed in ["8/7", "0/0", "3", "-1/4", "$(INDEX)/4"] {
            assert!(typed.parse::<Shard>().is_err(), "{typed}");
        }
    }
}
