//! Typed calls to a Web Worker. `script/lane.ts` queues them, and replaces a worker that dies.

use std::fmt;

use js_sys::{Promise, Uint8Array};
use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_worker::{Job, decode, encode};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

/// A worker, which starts with its first job and runs its jobs in order.
///
/// Make each one once, when the page starts, and not in a view.
#[derive(Clone, Copy)]
pub struct Worker(StoredValue<Lane, LocalStorage>);

#[derive(Clone, Debug, PartialEq)]
pub enum JobError {
    Cancelled,
    /// The job panicked, or its worker died twice. The next job gets a fresh worker.
    Failed(String),
}

impl Worker {
    pub fn new(name: &str) -> Self {
        Self(StoredValue::new_local(Lane::new(name)))
    }

    /// Queues a job at once. If the worker dies, the job runs again on one with an empty memory.
    pub fn call<J: Job>(
        self,
        job: &J,
    ) -> impl Future<Output = Result<J::Output, JobError>> + use<J> {
        let answer = self.send(J::name(), encode(job));
        async move { decode(&await_answer(answer).await?).map_err(JobError::Failed) }
    }

    fn send(self, name: &str, request: Result<Vec<u8>, String>) -> Promise {
        match request {
            Ok(request) => self.0.get_value().call(name, request),
            Err(error) => Promise::reject(&JsError::new(&error).into()),
        }
    }

    /// Cancels every job of this worker. Stopping one midway empties the worker's memory.
    pub fn cancel(self) {
        self.0.get_value().cancel();
    }

    /// The answer to the latest job that `job` gives as its signals change; `None` until it comes.
    pub fn watch<J: Job<Output: Send + Sync>>(
        self,
        job: impl Fn() -> Option<J> + 'static,
    ) -> ReadSignal<Option<Result<J::Output, JobError>>> {
        let (answer, set_answer) = signal(None);
        let latest = StoredValue::new(0_u32);
        Effect::new(move || {
            let turn = latest.get_value() + 1;
            latest.set_value(turn);
            set_answer.set(None);
            let Some(job) = job() else { return };
            let call = self.call(&job);
            spawn_local(async move {
                let result = call.await;
                if latest.try_get_value() == Some(turn) {
                    set_answer.set(Some(result));
                }
            });
        });
        answer
    }
}

async fn await_answer(answer: Promise) -> Result<Vec<u8>, JobError> {
    match JsFuture::from(answer).await {
        Ok(nothing) if nothing.is_undefined() => Err(JobError::Cancelled),
        Ok(bytes) => Ok(bytes.unchecked_into::<Uint8Array>().to_vec()),
        Err(error) => Err(JobError::Failed(
            js_sys::Error::from(error).message().into(),
        )),
    }
}

impl fmt::Display for JobError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cancelled => formatter.write_str("The work was cancelled."),
            Self::Failed(cause) => write!(formatter, "The playground itself failed: {cause}"),
        }
    }
}

#[wasm_bindgen(raw_module = "script/lane.ts")]
extern "C" {
    #[derive(Clone)]
    type Lane;

    #[wasm_bindgen(constructor)]
    fn new(name: &str) -> Lane;

    #[wasm_bindgen(method)]
    fn call(this: &Lane, name: &str, request: Vec<u8>) -> Promise;

    #[wasm_bindgen(method)]
    fn cancel(this: &Lane);
}
