use crate::Edits;
use crate::tidy::Context;

fix! {
    /// On a Persian or Sorani wiki, writes the language's own kaf, yeh and digits for the Arabic ones in prose, and an
    /// Arabic comma after an Arabic letter.
    "arabic-letters", keeps_look: false
}

fn find(context: &Context<'_>, edits: &mut Edits) {
    let language = context.dialect.language();
    if !["fa", "ckb"].contains(&language.code()) {
        return;
    }
    let own_form = |c: char| match c {
        'ك' => "ک".to_owned(),
        'ي' | 'ى' => "ی".to_owned(),
        ',' => "،".to_owned(),
        '٠'..='٩' | '۰'..='۹' => language.digits().localize(&(u32::from(c) % 16).to_string()),
        _ => c.to_string(),
    };
    for (span, found) in context.prose_matches(pattern!(
        r"[\p{Arabic}&&[^،]]*[\p{Arabic}&&\p{L}],|\p{Arabic}+"
    )) {
        edits.replace(span, found[0].chars().map(own_form).collect::<String>());
    }
}
