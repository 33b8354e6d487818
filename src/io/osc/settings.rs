//! Whether OSC is on, and where it listens and sends.

use std::net::{Ipv4Addr, SocketAddr};
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::error::check_range;
use crate::{Error, json};

const DEFAULT_PORT: u16 = 9000;
/// The frame rate of the paper's graphics.
const DEFAULT_RATE_HZ: f32 = 30.0;
/// The signals change about 94 times a second, so any more would only repeat them.
const RATES_HZ: RangeInclusive<f32> = 1.0..=120.0;

/// These belong to an instance, and never to a preset.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// While this is unset there is no socket and no thread.
    pub enabled: bool,
    /// With port 0 the system picks a free one.
    pub listen: SocketAddr,
    /// Where signals go, if anywhere.
    pub send: Option<SocketAddr>,
    /// How many times a second they go.
    pub rate: f32,
}

impl Default for Settings {
    fn default() -> Self {
        let listen = (Ipv4Addr::LOCALHOST, DEFAULT_PORT).into();
        Self { enabled: false, listen, send: None, rate: DEFAULT_RATE_HZ }
    }
}

impl Settings {
    /// Reads `ADDRESS:PORT`, or a port alone, which is on loopback. It looks up no host name,
    /// because that can hold up a host for seconds.
    pub fn parse_address(text: &str) -> Result<SocketAddr, Error> {
        let text = text.trim();
        let port = text.strip_prefix("localhost:").unwrap_or(text).parse::<u16>();
        (port.map(|port| (Ipv4Addr::LOCALHOST, port).into()).or_else(|_| text.parse())).map_err(
            |_| Error::new(format!("`{text}` is neither a port nor like 192.168.1.20:9000")),
        )
    }

    /// Refuses a rate out of range, and a destination that nothing could be sent to.
    pub fn checked(self) -> Result<Self, Error> {
        check_range("OSC rate", self.rate, RATES_HZ)?;
        match self.send {
            Some(to) if to.port() == 0 || to.ip().is_unspecified() => {
                Err(Error::new(format!("OSC cannot be sent to {to}")))
            }
            _ => Ok(self),
        }
    }

    pub(crate) fn from_json(text: &str) -> Result<Self, Error> {
        json::parse::<Self>(text)?.checked()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_address_that_is_spelt_out_leaves_loopback() {
        let default = Settings::default();
        assert!(!default.enabled && default.listen.ip().is_loopback() && default.send.is_none());
        let parse = |text| Settings::parse_address(text).map(|address| address.to_string()).ok();
        for text in ["7000", " 7000 ", "localhost:7000"] {
            assert_eq!(parse(text).unwrap(), "127.0.0.1:7000");
        }
        for text in ["0.0.0.0:7000", "[::1]:7000"] {
            assert_eq!(parse(text).unwrap(), text);
        }
        assert_eq!(["", "70000", "-1", "studio:7000", "127.0.0.1"].map(parse), [const { None }; 5]);
    }

    #[test]
    fn stored_settings_are_checked() {
        for (text, cause) in [
            (r#"{"rate": 0}"#, "outside 1 to 120"),
            (r#"{"port": 1}"#, "port"),
            (r#"{"listen": "here"}"#, "listen"),
            (r#"{"send": "127.0.0.1:0"}"#, "cannot be sent"),
        ] {
            assert!(Settings::from_json(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
