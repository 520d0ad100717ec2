//! The keys of a scenario, with their types and the words that they may hold.

use super::{Facts, assert_still_offered};
use crate::support::*;
use serde_json::Value;

fn add_key(facts: &mut Facts, path: &str, schema: &Value) {
    let types = match &schema["type"] {
        Value::Array(types) => types.as_slice(),
        single => std::slice::from_ref(single),
    };
    // TOML has no null, which stands only for a key that may be left out.
    for name in types
        .iter()
        .filter_map(Value::as_str)
        .filter(|name| *name != "null")
    {
        facts.insert(format!("{path}: {name}"));
    }
    for word in schema["enum"].as_array().into_iter().flatten() {
        if word.is_string() {
            facts.insert(format!("{path}: {word}"));
        }
    }
    if schema["items"].is_object() {
        add_key(facts, &format!("{path}[]"), &schema["items"]);
    }
    for (name, inner) in schema["properties"].as_object().into_iter().flatten() {
        add_key(facts, &format!("{path}.{name}"), inner);
    }
    facts.insert(path.to_owned());
}

#[test]
fn keys_and_their_words_remain() {
    let schema = Folder::new().json(&["schema"]);
    let mut facts = Facts::new();
    for (name, section) in schema["properties"].as_object().unwrap() {
        add_key(&mut facts, name, section);
    }
    // A key with a type needs no line of its own.
    let all = facts.clone();
    for (subject, _) in all.iter().filter_map(|fact| fact.rsplit_once(": ")) {
        facts.remove(subject);
    }
    assert_still_offered("keys.txt", &facts);
}
