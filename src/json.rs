//! Reads JSON, with errors that name the key.

use serde::de::DeserializeOwned;

use crate::Error;

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Error> {
    let mut json = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        match error.path().to_string().as_str() {
            "." | "?" => explain(error.inner()),
            path => explain(error.inner()).at(path),
        }
    })?;
    json.end().map_err(|error| explain(&error))?;
    Ok(value)
}

/// The parser's message, in words for someone who edits files and not Rust.
fn explain(error: &serde_json::Error) -> Error {
    let cause = error.to_string();
    if !error.is_data() {
        return Error::new(cause.replace("EOF", "the text ends")).at("not valid JSON");
    }
    Error::new(["f32", "f64"].iter().fold(cause, |cause, number| {
        cause.replace(&format!("expected {number}"), "expected a number")
    }))
}
