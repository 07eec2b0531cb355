//! These tests tell a whole table from a part of one.

use crate::common::scan;

#[test]
fn part_of_a_table_is_told_from_a_whole_one() {
    for text in [
        "a\n|}",
        "a\n ! b",
        "a || b",
        "\n{|\n| a",
        "\n{|\n| a\n|}\n|-",
        "[[a]]\n| b",
    ] {
        assert!(scan(text).has_part_of_table(), "{text:?}");
    }
    for text in [
        "",
        "! a | b",
        "\n{|\n! a\n| b || [[c]]\n|}\n",
        "{{a\n|b||c}}",
        "\n* [[Wham!!]]|",
    ] {
        assert!(!scan(text).has_part_of_table(), "{text:?}");
    }
}
