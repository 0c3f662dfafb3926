//! The jobs that the page hands to its Web Workers, which own the core.

use std::any::{Any, type_name};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub mod analysis;
pub mod drawing;
pub mod editor;
pub mod run;
pub mod share;
pub mod teach;

/// The jobs whose code a worker holds.
pub struct Jobs(&'static [&'static [Handler]]);

/// A request with a typed answer. List each one in its module's `HANDLERS`.
pub trait Job: Serialize + DeserializeOwned + 'static {
    type Output: Serialize + DeserializeOwned + 'static;

    /// Runs in the worker only, so the page's wasm holds none of the core's code.
    fn run(self, memory: &mut Memory) -> Self::Output;

    /// The page and the worker are built together, so they agree on this.
    fn name() -> &'static str {
        type_name::<Self>()
    }
}

/// What a worker keeps between jobs: one value of each type. It is empty after a restart.
#[derive(Default)]
pub struct Memory {
    values: Vec<Box<dyn Any>>,
}

impl Memory {
    pub fn get<T: Default + 'static>(&mut self) -> &mut T {
        if !self.values.iter().any(|value| value.is::<T>()) {
            self.values.push(Box::<T>::default());
        }
        let mut values = self.values.iter_mut();
        let value = values.find_map(|value| value.downcast_mut());
        value.expect("a value of this type was just added")
    }
}

/// Requests and answers travel as postcard, whose readers are a fraction of the size of JSON's.
pub fn encode(message: &impl Serialize) -> Result<Vec<u8>, String> {
    postcard::to_allocvec(message).map_err(|error| error.to_string())
}

pub fn decode<Message: DeserializeOwned>(bytes: &[u8]) -> Result<Message, String> {
    postcard::from_bytes(bytes).map_err(|error| error.to_string())
}

impl Jobs {
    /// What the first screen needs.
    pub const FIRST: Self = Self(&[&[
        Handler::of::<editor::Check>(),
        Handler::of::<run::Advance>(),
    ]]);

    pub const ALL: Self = Self(&[
        analysis::HANDLERS,
        drawing::HANDLERS,
        editor::HANDLERS,
        run::HANDLERS,
        share::HANDLERS,
        teach::HANDLERS,
    ]);

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    fn find(&self, name: &str) -> Option<&Handler> {
        let mut handlers = self.0.iter().copied().flatten();
        handlers.find(|handler| (handler.name)() == name)
    }

    /// Runs the job called `name` on an encoded request, and gives its encoded answer.
    pub fn answer(
        &self,
        name: &str,
        request: &[u8],
        memory: &mut Memory,
    ) -> Result<Vec<u8>, String> {
        let handler = self
            .find(name)
            .ok_or_else(|| format!("the worker has no job called {name}"))?;
        (handler.answer)(request, memory).map_err(|error| format!("{name}: {error}"))
    }
}

/// A clock for time limits, in milliseconds: `std::time::Instant` panics in wasm.
pub fn milliseconds() -> f64 {
    js_sys::Date::now()
}

struct Handler {
    name: fn() -> &'static str,
    answer: fn(&[u8], &mut Memory) -> Result<Vec<u8>, String>,
}

impl Handler {
    const fn of<J: Job>() -> Self {
        Self {
            name: J::name,
            answer: |request, memory| encode(&decode::<J>(request)?.run(memory)),
        }
    }
}
