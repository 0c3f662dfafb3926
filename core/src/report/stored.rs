//! What users store is JSON, whose fields may be left out. A binary encoding, such as the one
//! between the page and its workers, cannot leave one out, and so carries the JSON as a string.

/// Implements the traits for a type that derives them with `#[serde(remote = "Self")]`.
macro_rules! always_json {
    ($stored:ty) => {
        impl serde::Serialize for $stored {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if serializer.is_human_readable() {
                    return Self::serialize(self, serializer);
                }
                let json = serde_json::to_string(self).map_err(serde::ser::Error::custom)?;
                serializer.serialize_str(&json)
            }
        }

        impl<'de> serde::Deserialize<'de> for $stored {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                if deserializer.is_human_readable() {
                    return Self::deserialize(deserializer);
                }
                let json = <String as serde::Deserialize>::deserialize(deserializer)?;
                serde_json::from_str(&json).map_err(serde::de::Error::custom)
            }
        }
    };
}

pub(super) use always_json;
