use std::fmt;
use std::str::FromStr;

use data_encoding::BASE32_NOPAD;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sha2::{Digest, Sha256};

const LENGTH: usize = 20;

/// 100 bits of a SHA-256 in lower-case base 32, which can be typed from a printed page.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Id([u8; LENGTH]);

impl Id {
    pub fn of_content(content: &str) -> Id {
        let digits = base32(&Sha256::digest(content));
        Id(std::array::from_fn(|index| digits.as_bytes()[index]))
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).expect("an id is ASCII")
    }
}

pub(super) fn base32(bytes: &[u8]) -> String {
    BASE32_NOPAD.encode(bytes).to_ascii_lowercase()
}

impl FromStr for Id {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Id, Self::Err> {
        let is_digit = |byte: &u8| matches!(byte, b'a'..=b'z' | b'2'..=b'7');
        <[u8; LENGTH]>::try_from(text.as_bytes())
            .ok()
            .map(|digits| digits.map(|digit| digit.to_ascii_lowercase()))
            .filter(|digits| digits.iter().all(is_digit))
            .map(Id)
            .ok_or("an id has 20 characters, from a to z and 2 to 7")
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl Serialize for Id {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Id, D::Error> {
        let text = String::deserialize(deserializer)?;
        text.parse().map_err(de::Error::custom)
    }
}
