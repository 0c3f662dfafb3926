//! The link to CodeMirror, in `script/editor`. Data crosses as JSON, with offsets in bytes.

use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;
use serde::Serialize;
use spi_core::report::{Edit, Span};
use spi_worker::editor::Ask;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{Element, File};

use super::files;
use crate::app::App;
use crate::worker::{JobError, Worker};

#[derive(Clone, Copy)]
pub struct Editor(StoredValue<CodeEditor, LocalStorage>);

impl Editor {
    pub fn new(is_read_only: bool) -> Self {
        Self(StoredValue::new_local(CodeEditor::new(is_read_only)))
    }

    /// Reports the user's actions to `app`, and shows its diagnostics, hints and marks.
    pub fn connect(self, app: App) {
        let edited = move |source: String| app.source_edited(source.into());
        let pointed = move |offset: u32| {
            app.selection.set(None);
            app.caret.set(Some(offset));
        };
        let dropped = move |file: File| spawn_local(files::open(app, file));
        let worker = Worker::new("editor");
        Effect::watch(
            move || app.source.track(),
            move |(), _, _| worker.cancel(),
            false,
        );
        let ask = move |question: String, offset: u32| {
            let source = app.source.get_untracked();
            let answer = worker.call(&Ask {
                question,
                source,
                offset,
            });
            future_to_promise(async move {
                match answer.await {
                    Ok(json) => Ok(json.into()),
                    Err(JobError::Cancelled) => Ok(JsValue::UNDEFINED),
                    Err(failure) => Err(JsError::new(&failure.to_string()).into()),
                }
            })
        };
        let notify = move |message: String| app.notify(message);
        self.0.get_value().connect(
            Closure::<dyn Fn(String)>::new(edited).into_js_value(),
            Closure::<dyn Fn(u32)>::new(pointed).into_js_value(),
            Closure::<dyn Fn(File)>::new(dropped).into_js_value(),
            Closure::<dyn Fn(String, u32) -> Promise>::new(ask).into_js_value(),
            Closure::<dyn Fn(String)>::new(notify).into_js_value(),
        );

        Effect::new(move || {
            if app.is_checking.get() {
                return;
            }
            let (diagnostics, hints) = match app.analysis.get() {
                Some(it) => (json(&it.report.diagnostics), json(&it.report.hints)),
                None => ("[]".into(), "[]".into()),
            };
            self.0.get_value().annotate(&diagnostics, &hints);
        });
        Effect::new(move || {
            let spans = app.selection.get().map(|selection| selection.spans);
            self.mark("picked", &spans.unwrap_or_default());
        });
        Effect::new(move || {
            let activity = app.activity.get();
            self.mark("thread", &activity.threads);
            self.mark("step", activity.step.as_slice());
        });
    }

    pub fn attach(self, holder: &Element) {
        self.0.get_value().attach(holder);
    }

    /// Starts afresh on a text, and gives it back with the editor's line ends.
    pub fn reset(self, source: &str) -> String {
        self.0.get_value().reset(source)
    }

    pub fn apply(self, edits: &[Edit]) {
        self.0.get_value().apply(&json(edits));
    }

    pub fn replace(self, source: &str) {
        self.0.get_value().replace(source);
    }

    pub fn format(self) {
        self.0.get_value().format();
    }

    /// Puts the caret at a span and takes the focus, ready for typing.
    pub fn go_to(self, span: Span) {
        self.0.get_value().go_to(span.start);
    }

    fn mark(self, layer: &str, spans: &[Span]) {
        self.0.get_value().mark(layer, &json(spans));
    }
}

fn json<T: Serialize>(items: &[T]) -> String {
    serde_json::to_string(items).expect("the core's reports are plain data")
}

#[wasm_bindgen(raw_module = "script/editor/editor.ts")]
extern "C" {
    #[derive(Clone)]
    type CodeEditor;

    #[wasm_bindgen(constructor)]
    fn new(is_read_only: bool) -> CodeEditor;

    #[wasm_bindgen(method)]
    fn connect(
        this: &CodeEditor,
        edited: JsValue,
        pointed: JsValue,
        dropped: JsValue,
        ask: JsValue,
        notify: JsValue,
    );

    #[wasm_bindgen(method)]
    fn attach(this: &CodeEditor, holder: &Element);

    #[wasm_bindgen(method)]
    fn reset(this: &CodeEditor, source: &str) -> String;

    #[wasm_bindgen(method)]
    fn apply(this: &CodeEditor, edits: &str);

    #[wasm_bindgen(method)]
    fn replace(this: &CodeEditor, source: &str);

    #[wasm_bindgen(method)]
    fn format(this: &CodeEditor);

    #[wasm_bindgen(method, js_name = goTo)]
    fn go_to(this: &CodeEditor, offset: u32);

    #[wasm_bindgen(method)]
    fn annotate(this: &CodeEditor, diagnostics: &str, hints: &str);

    #[wasm_bindgen(method)]
    fn mark(this: &CodeEditor, layer: &str, spans: &str);
}
