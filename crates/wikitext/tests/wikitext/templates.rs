//! These tests read the names and the parameters of template calls.

use crate::common::scan;

#[test]
fn parameters_have_names_numbers_and_exact_values() {
    let text = "{{ user:a_b <!-- c -->\n| |x = <!-- 0 --> 1 <!-- 2 -->\n|[[a|b=c]]|x=3=4|y= \n}}";
    let document = scan(text);
    let template = document.templates().next().unwrap();
    assert_eq!(template.title().unwrap().to_string(), "User:A b");

    let parameters: Vec<String> = template
        .parameters()
        .map(|parameter| format!("{}:{}", parameter.name(), parameter.value()))
        .collect();
    assert_eq!(parameters, ["1:", "x:1", "2:[[a|b=c]]", "x:3=4", "y:"]);
    assert_eq!(template.parameter("x").unwrap().value(), "3=4");

    let empty_value = template.parameter("y").unwrap().value_span();
    assert_eq!(&text[empty_value.start..], "\n}}");
}
