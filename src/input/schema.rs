//! Checks a scenario against the JSON Schema of its types.

use super::settings::Settings;
use serde_json::Value as Json;
use std::sync::LazyLock;
use toml::Value;

/// The JSON Schema of a scenario.
pub static SCHEMA: LazyLock<Json> = LazyLock::new(|| {
    let settings =
        schemars::generate::SchemaSettings::draft07().with(|s| s.inline_subschemas = true);
    settings
        .into_generator()
        .into_root_schema_for::<Settings>()
        .to_value()
});

/// A fault in a scenario: the key's dotted path, and what is wrong.
pub type Fault = (String, String);

/// The schema of the key at a dotted path.
pub fn of_key(path: &str) -> Option<&'static Json> {
    let step = |schema: &'static Json, part: &str| match part.parse::<usize>() {
        Ok(_) => schema.get("items"),
        Err(_) => schema.get("properties")?.get(part),
    };
    path.split('.').try_fold(&*SCHEMA, step)
}

/// The candidate that is most like `word`.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let likeness =
        |candidate: &&str| strsim::jaro_winkler(&word.to_lowercase(), &candidate.to_lowercase());
    candidates
        .into_iter()
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}

fn keys(schema: &Json) -> impl Iterator<Item = &str> {
    schema["properties"]
        .as_object()
        .into_iter()
        .flat_map(|keys| keys.keys().map(String::as_str))
}

fn joined(path: &str, key: &str) -> String {
    if path.is_empty() {
        key.to_owned()
    } else {
        format!("{path}.{key}")
    }
}

fn unknown(path: &str, key: &str, schema: &Json) -> Fault {
    let mut meant: Vec<String> = nearest(key, keys(schema))
        .map(|near| joined(path, near))
        .into_iter()
        .collect();
    let holders = keys(&SCHEMA)
        .filter(|section| keys(&SCHEMA["properties"][section]).any(|other| other == key));
    meant.extend(holders.take(2).map(|section| joined(section, key)));
    let whole = joined(path, key);
    (
        whole.clone(),
        format!(
            "{whole} is not a known key. Did you mean {}?",
            meant.join(" or ")
        ),
    )
}

/// Checks `value`, and turns what is unmistakable into the type wanted: 1e6 into a count, or one value into a list.
pub fn check(value: &mut Value, schema: &Json, path: &str) -> Result<(), Fault> {
    if *schema == true {
        return Ok(());
    }
    let fault = |problem: String| Err((path.to_owned(), format!("{path} {problem}")));
    let kind = schema["type"]
        .as_str()
        .or(schema["type"][0].as_str())
        .unwrap_or("string");
    match (kind, &mut *value) {
        ("object", Value::Table(table)) => {
            table.iter_mut().try_for_each(|(key, item)| {
                match schema["properties"].get(key).or(schema
                    .get("additionalProperties")
                    .filter(|any| **any != false))
                {
                    Some(inner) => check(item, inner, &joined(path, key)),
                    None => Err(unknown(path, key, schema)),
                }
            })
        }
        ("array", Value::Array(items)) => {
            let (least, most) = (
                schema["minItems"].as_u64().unwrap_or(0),
                schema["maxItems"].as_u64().unwrap_or(10_000),
            );
            if !(least..=most).contains(&(items.len() as u64)) {
                let wanted = if least == most {
                    most.to_string()
                } else {
                    format!("{least} to {most}")
                };
                return fault(format!("has {} items. Give {wanted}", items.len()));
            }
            items
                .iter_mut()
                .zip(0..)
                .try_for_each(|(item, i)| check(item, &schema["items"], &format!("{path}.{i}")))
        }
        ("array", _) => {
            *value = Value::Array(vec![value.clone()]);
            check(value, schema, path)
        }
        ("number" | "integer", Value::Integer(_) | Value::Float(_)) => {
            let number = value
                .as_float()
                .or(value.as_integer().map(|whole| whole as f64))
                .unwrap_or(f64::NAN);
            let (low, high) = (schema["minimum"].as_f64(), schema["maximum"].as_f64());
            if !(low.unwrap_or(-1e300)..=high.unwrap_or(1e300)).contains(&number) {
                let [low, high] = [("from", low), ("up to", high)]
                    .map(|(word, end)| end.map_or(String::new(), |end| format!(" {word} {end}")));
                return fault(format!("is {number:?}. Give a finite number{low}{high}"));
            }
            if kind == "integer" && value.is_float() {
                if number.fract() != 0.0 || number > 9e15 {
                    return fault(format!("is {number:?}. Give a whole number"));
                }
                *value = Value::Integer(number as i64);
            }
            Ok(())
        }
        ("string", Value::String(word)) => {
            let allowed: Vec<&str> = schema["enum"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Json::as_str)
                .collect();
            let spelt = |choice: &&&str| {
                choice.eq_ignore_ascii_case(word) || choice.strip_prefix('+') == Some(word)
            };
            match (
                allowed.iter().find(spelt),
                nearest(word, allowed.iter().copied()),
            ) {
                (Some(choice), _) => *word = (*choice).to_owned(),
                (None, Some(near)) => {
                    return fault(format!(
                        "is \"{word}\". Did you mean \"{near}\"? It can be {}",
                        allowed.join(", ")
                    ));
                }
                (None, None) => {}
            }
            Ok(())
        }
        ("string", Value::Integer(_) | Value::Float(_) | Value::Datetime(_)) => {
            *value = Value::String(
                value
                    .as_datetime()
                    .map_or_else(|| value.to_string(), ToString::to_string),
            );
            check(value, schema, path)
        }
        ("boolean", Value::Boolean(_)) => Ok(()),
        _ => {
            let wanted = match kind {
                "object" => format!("a section, written [{path}]"),
                "boolean" => "true or false".to_owned(),
                "string" => "a word in quotes".to_owned(),
                _ => "a number with a decimal point, without quotes or a unit".to_owned(),
            };
            fault(format!("is {value}. Give {wanted}"))
        }
    }
}

/// The dotted key of a real number that is nearest to `typed`.
pub fn nearest_number(typed: &str) -> Option<String> {
    let keys = keys(&SCHEMA).flat_map(|section| {
        keys(&SCHEMA["properties"][section]).map(move |key| joined(section, key))
    });
    let numbers: Vec<String> = keys
        .filter(|key| super::settings::Settings::default().number(key).is_some())
        .collect();
    let same_name = numbers
        .iter()
        .find(|key| key.ends_with(&format!(".{typed}")));
    same_name
        .cloned()
        .or_else(|| nearest(typed, numbers.iter().map(String::as_str)).map(str::to_owned))
}
