//! The jobs that the page hands to its Web Workers, which own the core.

use std::any::{Any, type_name};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub mod analysis;
pub mod editor;
pub mod run;
pub mod share;
pub mod teach;

const HANDLERS: [&[Handler]; 5] = [
    analysis::HANDLERS,
    editor::HANDLERS,
    run::HANDLERS,
    share::HANDLERS,
    teach::HANDLERS,
];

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

/// Runs the job called `name` on a JSON request, and gives its answer as JSON.
pub fn answer(name: &str, request: &str, memory: &mut Memory) -> Result<String, String> {
    let mut handlers = HANDLERS.into_iter().flatten();
    let handler = handlers
        .find(|handler| (handler.name)() == name)
        .ok_or_else(|| format!("the worker has no job called {name}"))?;
    (handler.answer)(request, memory).map_err(|error| format!("{name}: {error}"))
}

/// A clock for time limits, in milliseconds: `std::time::Instant` panics in wasm.
pub fn milliseconds() -> f64 {
    js_sys::Date::now()
}

struct Handler {
    name: fn() -> &'static str,
    answer: fn(&str, &mut Memory) -> serde_json::Result<String>,
}

impl Handler {
    const fn of<J: Job>() -> Self {
        Self {
            name: J::name,
            answer: |request, memory| {
                serde_json::to_string(&serde_json::from_str::<J>(request)?.run(memory))
            },
        }
    }
}
