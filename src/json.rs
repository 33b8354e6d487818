//! Reads JSON, with errors that name the key.

use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeOwned, Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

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

/// The version of every format. Not an integer, because some tools write each number with a point.
pub const VERSION: f64 = 1.0;

/// Reads a `kind` of file that has a `version`. That comes first, because a newer file may fail in
/// any other way too.
pub fn parse_versioned<T: DeserializeOwned>(text: &str, kind: &str) -> Result<T, Error> {
    #[derive(Deserialize)]
    #[serde(expecting = "an object with a `version`")]
    struct Header {
        version: f64,
    }
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    match parse::<Header>(text)?.version {
        VERSION => parse(text),
        other if other < VERSION || other.fract() != 0.0 => {
            Err(Error::new("versions are whole numbers from 1").at("version"))
        }
        newer => {
            let cause = format!("this {kind} has version {newer} and needs a newer Squall");
            Err(Error::new(format!("{cause}: this one reads up to version {VERSION}")))
        }
    }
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

/// Reads a map as a [`Table`] does. By itself a map keeps the last of two equal keys.
pub fn unique_keys<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, T>, D::Error> {
    Ok(Table::deserialize(deserializer)?.0.into_iter().collect())
}

/// A JSON object that keeps its order, and refuses a key that comes twice.
pub struct Table<T>(pub Vec<(String, T)>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Serialize> Serialize for Table<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Table<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(TableVisitor(PhantomData))
    }
}

struct TableVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for TableVisitor<T> {
    type Value = Table<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Table<T>, A::Error> {
        let (mut entries, mut seen) = (Vec::new(), std::collections::HashSet::new());
        while let Some(key) = map.next_key::<String>()? {
            if !seen.insert(key.clone()) {
                return Err(A::Error::custom(format!("`{key}` comes twice")));
            }
            entries.push((key, map.next_value()?));
        }
        Ok(Table(entries))
    }
}
