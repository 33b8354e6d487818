//! Lays out JSON for people: a row of numbers or one impact to a line.

use serde::Serialize;
use serde_json::Value;

/// The items of the list under this key take a line each, however much they hold.
const ONE_LINE_ITEMS: &str = "impacts";

pub fn to_string(data: &impl Serialize) -> String {
    // Going through text keeps each `f32` in its shortest form.
    let value = serde_json::to_string(data).and_then(|text| serde_json::from_str(&text));
    let mut text = String::new();
    write_block(&value.unwrap_or(Value::Null), "", 0, &mut text);
    text + "\n"
}

fn write_block(value: &Value, key: &str, depth: usize, text: &mut String) {
    let (brackets, items): (_, Vec<(&str, &Value)>) = match value {
        Value::Array(items) if items.iter().any(Value::is_object) => {
            (['[', ']'], items.iter().map(|item| ("", item)).collect())
        }
        Value::Object(entries) if !entries.is_empty() => {
            (['{', '}'], entries.iter().map(|(key, item)| (key.as_str(), item)).collect())
        }
        _ => return write_line(value, ", ", text),
    };
    text.push(brackets[0]);
    for (index, (item_key, item)) in items.into_iter().enumerate() {
        *text += if index == 0 { "\n" } else { ",\n" };
        *text += &"\t".repeat(depth + 1);
        if value.is_object() {
            *text += &format!("{}: ", Value::from(item_key));
        }
        if key == ONE_LINE_ITEMS {
            write_line(item, ",", text);
        } else {
            write_block(item, item_key, depth + 1, text);
        }
    }
    *text += &format!("\n{}{}", "\t".repeat(depth), brackets[1]);
}

fn write_line(value: &Value, comma: &str, text: &mut String) {
    match value {
        Value::Array(items) => {
            text.push('[');
            for (index, item) in items.iter().enumerate() {
                *text += if index == 0 { "" } else { comma };
                write_line(item, comma, text);
            }
            text.push(']');
        }
        Value::Object(entries) => {
            text.push('{');
            for (index, (key, item)) in entries.iter().enumerate() {
                *text += if index == 0 { "" } else { comma };
                *text += &format!("{}:", Value::from(key.as_str()));
                write_line(item, comma, text);
            }
            text.push('}');
        }
        Value::Number(number) => {
            let digits = number.to_string();
            *text += digits.strip_suffix(".0").unwrap_or(&digits);
        }
        other => *text += &other.to_string(),
    }
}
