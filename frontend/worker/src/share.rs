//! The jobs of links.

use serde::{Deserialize, Serialize};
use spi_core::report::share::Share;

use crate::{Handler, Job, Memory};

pub(crate) const HANDLERS: &[Handler] = &[Handler::of::<Pack>(), Handler::of::<Unpack>()];

/// Gives the fragment of a document's self-contained link.
#[derive(Serialize, Deserialize)]
pub struct Pack(pub Share);

impl Job for Pack {
    type Output = Result<String, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        self.0.to_fragment().map_err(|error| error.to_string())
    }
}

/// Gives the document in a fragment.
#[derive(Serialize, Deserialize)]
pub struct Unpack(pub String);

impl Job for Unpack {
    type Output = Result<Share, String>;

    fn run(self, _: &mut Memory) -> Self::Output {
        Share::from_fragment(&self.0).map_err(|error| error.to_string())
    }
}
