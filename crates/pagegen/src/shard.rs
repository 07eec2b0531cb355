//! Splitting a run between machines.

use std::num::NonZeroU32;
use std::str::FromStr;

use md5::{Digest, Md5};
use rwb_wikitext::Title;

/// One of several parts that hold every page once between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    index: u32,
    count: NonZeroU32,
}

impl Shard {
    /// Depends on the title alone, and must never change: the machines of one run may have different releases.
    pub fn holds(self, title: &Title) -> bool {
        // A page and its talk page stay together, since a script may go from one to the other.
        let subject = title.namespace().id() & !1;
        let [a, b, c, d, ..]: [u8; 16] = Md5::digest(format!("{subject}:{}", title.text())).into();
        u32::from_be_bytes([a, b, c, d]) % self.count == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Schedulers count from 0 or from 1, so part N is part 0.
    fn from_str(typed: &str) -> Result<Self, Self::Err> {
        let numbers = || {
            let (index, count) = typed.split_once('/')?;
            Some((
                index.trim().parse::<u32>().ok()?,
                count.trim().parse::<NonZeroU32>().ok()?,
            ))
        };
        let (index, count) =
            numbers().ok_or("write the part and the number of parts, as in 2/8")?;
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
    use rwb_wikitext::Dialect;

    use super::*;

    fn parts(name: &str, indices: std::ops::Range<u32>) -> Vec<u32> {
        let title = Dialect::default().title(name).unwrap();
        indices
            .filter(|index| format!("{index}/7").parse::<Shard>().unwrap().holds(&title))
            .collect()
    }

    #[test]
    fn a_page_is_in_one_part_however_they_are_counted() {
        let mut sizes = [0; 7];
        for name in (0..700).map(|number| format!("Page {number}")) {
            assert_eq!((parts(&name, 0..7).len(), parts(&name, 1..8).len()), (1, 1));
            assert_eq!(parts(&name, 0..7), parts(&format!("Talk:{name}"), 0..7));
            sizes[parts(&name, 0..7)[0] as usize] += 1;
        }
        assert!(
            sizes.iter().all(|size| (70..130).contains(size)),
            "{sizes:?}"
        );
    }

    #[test]
    fn the_parts_are_the_same_in_every_release() {
        assert_eq!(
            ["Pear", "Plum", "User talk:Åsa"].map(|name| parts(name, 0..7)[0]),
            [6, 6, 6]
        );
    }

    #[test]
    fn slips_are_refused() {
        for typed in ["8/7", "0/0", "3", "-1/4", "$(INDEX)/4"] {
            assert!(typed.parse::<Shard>().is_err(), "{typed}");
        }
    }
}
