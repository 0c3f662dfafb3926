//! The run's state in the page. It sends the user's commands to the worker one at a time, and
//! keeps `app.script` true, so that a link, a draft or a fresh worker can reach the same place.

use std::collections::VecDeque;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use spi_core::report::Diagnostic;
use spi_core::report::run::{Command, Phase, Position, Script, Snapshot, Visibility, Window};
use spi_worker::run::{Advance, Frame, Obstacle};

use super::playback::Playback;
use crate::app::{Activity, App};
use crate::worker::{JobError, Worker};

const INSTANTS_SHOWN: u32 = 16;
const ROWS_SHOWN_AT_FIRST: u32 = 8;
/// The timeline grows by itself to show the free signals and this many others, up to a point.
const ROWS_FOR_FRESH_SIGNALS: u32 = 6;
const MOST_ROWS_UNASKED: u32 = 48;
const THREADS_IN_A_PAGE: u32 = 20;

#[derive(Clone, Copy)]
pub struct Run {
    pub app: App,
    pub playback: Playback,
    /// The last one drawn. It stays through a typing error.
    pub frame: RwSignal<Option<Arc<Frame>>>,
    /// As `frame`, but no more often than one can read while the run is playing.
    pub slow_frame: RwSignal<Option<Arc<Frame>>>,
    pub has_frame: Memo<bool>,
    pub trouble: RwSignal<Option<Trouble>>,
    /// Whether something that was asked for is not drawn yet.
    pub is_busy: RwSignal<bool>,
    /// The instant that the user last asked for, which the frame may not have reached.
    pub wanted_instant: RwSignal<u64>,
    pub window: RwSignal<Window>,
    pub family: RwSignal<Option<String>>,
    worker: Worker,
    queue: StoredValue<Queue, LocalStorage>,
}

#[derive(Clone, PartialEq)]
pub enum Trouble {
    Program(Obstacle),
    Worker(String),
}

/// Is told why a command was refused, or `None` if it was carried out.
type Reply = Box<dyn FnOnce(Option<&Diagnostic>)>;

#[derive(Default)]
struct Request {
    /// `None` only asks for a frame.
    command: Option<Command>,
    reply: Option<Reply>,
}

#[derive(Default)]
struct Queue {
    waiting: VecDeque<Request>,
    is_in_flight: bool,
    /// Grows whenever the jobs sent so far become stale.
    generation: u32,
    /// What this module last knew `app.script` to be: any other was set from outside.
    script: Script,
}

pub fn use_run() -> Run {
    expect_context()
}

impl Run {
    pub fn start(app: App) -> Self {
        let frame = RwSignal::new(None);
        let run = Self {
            app,
            playback: Playback::new(),
            frame,
            slow_frame: RwSignal::new(None),
            has_frame: Memo::new(move |_| frame.read().is_some()),
            trouble: RwSignal::new(None),
            is_busy: RwSignal::new(true),
            wanted_instant: RwSignal::new(0),
            window: RwSignal::new(first_window()),
            family: RwSignal::new(None),
            worker: Worker::new("run"),
            queue: StoredValue::new_local(Queue::default()),
        };
        Effect::new(move |last_opening: Option<u32>| {
            app.source.track();
            app.settled_source.track();
            let opening = app.openings.get();
            if last_opening != Some(opening) {
                run.clear();
            }
            run.restart();
            opening
        });
        Effect::new(move || {
            if run
                .queue
                .with_value(|queue| *app.script.read() != queue.script)
            {
                run.restart();
            }
        });
        Effect::new(move || {
            app.activity
                .set(run.slow_frame.with(|frame| run.activity(frame.as_deref())))
        });
        run
    }

    /// A refusal is shown in passing.
    pub fn send(self, command: Command) {
        self.enqueue(Request {
            command: Some(command),
            reply: None,
        });
    }

    pub fn ask(self, command: Command, reply: impl FnOnce(Option<&Diagnostic>) + 'static) {
        self.enqueue(Request {
            command: Some(command),
            reply: Some(Box::new(reply)),
        });
    }

    /// Stops playing, for a move of the user's own.
    pub fn steer(self, command: Command) {
        self.playback.pause();
        self.send(command);
    }

    pub fn seek(self, position: Position) {
        self.wanted_instant.set(position.instant);
        // Only the last place that a drag has passed is worth reaching.
        self.queue.update_value(|queue| {
            if let Some(Request {
                command: Some(Command::Seek(_)),
                ..
            }) = queue.waiting.back()
            {
                queue.waiting.pop_back();
            }
        });
        self.steer(Command::Seek(position));
    }

    /// Asks for a frame, as after a change of `window` or `family`.
    pub fn redraw(self) {
        self.enqueue(Request::default());
    }

    /// Leaves the run to its program and its seed alone.
    pub fn forget_inputs_and_choices(self) {
        self.app.script.update(|script| {
            script.inputs.clear();
            script.choices.clear();
        });
    }

    pub fn with_frame<T>(self, read: impl FnOnce(&Frame) -> T) -> Option<T> {
        self.frame.get().map(|frame| read(&frame))
    }

    pub fn position(self) -> Position {
        self.with_frame(|frame| frame.snapshot.position)
            .unwrap_or_default()
    }

    /// Whether the frame is of an earlier program, since this one cannot run.
    pub fn is_stale(self) -> bool {
        self.trouble.read().is_some()
    }

    /// Sends the next job, unless one is under way.
    pub fn proceed(self) {
        if self.queue.with_value(|queue| queue.is_in_flight) {
            return;
        }
        let Some(source) = self.settled_source() else {
            return;
        };
        let request = untrack(|| self.next_request());
        if self.is_busy.get_untracked() != request.is_some() {
            self.is_busy.set(request.is_some());
        }
        let Some(Request { command, reply }) = request else {
            return;
        };
        self.queue.update_value(|queue| queue.is_in_flight = true);
        let generation = self.queue.with_value(|queue| queue.generation);
        let answer = self.worker.call(&Advance {
            source,
            script: self.app.script.get_untracked(),
            command,
            window: self.window.get_untracked(),
            family: self.family.get_untracked(),
        });
        spawn_local(async move {
            let answer = answer.await;
            if self.queue.with_value(|queue| queue.generation) == generation {
                untrack(|| self.receive(answer, reply));
                self.queue.update_value(|queue| queue.is_in_flight = false);
                self.proceed();
            }
        });
    }

    /// The editor's text, unless the user is in the middle of typing.
    pub fn settled_source(self) -> Option<Arc<str>> {
        let source = self.app.source.get_untracked();
        self.app
            .settled_source
            .get_untracked()
            .filter(|settled| *settled == source)
    }

    fn enqueue(self, request: Request) {
        self.queue
            .update_value(|queue| queue.waiting.push_back(request));
        self.proceed();
    }

    fn next_request(self) -> Option<Request> {
        let waiting = self.queue.write_value().waiting.pop_front();
        if waiting.is_some() || self.is_stale() {
            return waiting;
        }
        let command = if self.with_frame(|frame| frame.snapshot.is_pending)? {
            Command::Resume
        } else {
            self.playback.due_command()?
        };
        Some(Request {
            command: Some(command),
            reply: None,
        })
    }

    fn receive(self, answer: Result<Result<Frame, Obstacle>, JobError>, reply: Option<Reply>) {
        let trouble = match answer {
            Ok(Ok(frame)) => {
                match (reply, frame.refusal.as_deref()) {
                    (Some(reply), refusal) => reply(refusal),
                    (None, Some(refusal)) => self
                        .app
                        .notify(format!("Not done: {}.", refusal.message.replace('`', ""))),
                    (None, None) => {}
                }
                return self.show(Arc::new(frame));
            }
            Ok(Err(obstacle)) => Trouble::Program(obstacle),
            Err(error) => Trouble::Worker(error.to_string()),
        };
        if matches!(trouble, Trouble::Program(Obstacle::CannotStart(_))) {
            self.clear();
        }
        self.playback.pause();
        self.queue.update_value(|queue| queue.waiting.clear());
        self.trouble.set(Some(trouble));
    }

    fn show(self, frame: Arc<Frame>) {
        let snapshot = &frame.snapshot;
        self.queue
            .update_value(|queue| queue.script = snapshot.script.clone());
        if *self.app.script.read() != snapshot.script {
            self.app.script.set(snapshot.script.clone());
        }
        if self.is_stale() {
            self.trouble.set(None);
        }
        if self.queue.with_value(|queue| queue.waiting.is_empty()) {
            self.wanted_instant.set(snapshot.script.position.instant);
        }
        if snapshot.phase == Phase::Failed {
            self.playback.pause();
        }
        self.fit_window(snapshot);
        if self.playback.is_time_for_details() {
            self.slow_frame.set(Some(Arc::clone(&frame)));
        }
        self.frame.set(Some(frame));
    }

    fn fit_window(self, snapshot: &Snapshot) {
        let mut window = self.window.get();
        if window.first_thread >= snapshot.thread_count {
            window.first_thread = 0;
        }
        if snapshot.timeline.has_more_rows {
            let rows = snapshot.timeline.rows.iter();
            let free = rows
                .filter(|row| row.visibility == Visibility::Free)
                .count() as u32;
            window.rows = window
                .rows
                .max(MOST_ROWS_UNASKED.min(free + ROWS_FOR_FRESH_SIGNALS));
        }
        if window != self.window.get() {
            self.window.set(window);
            self.redraw();
        }
    }

    /// Drops the work under way, and follows the source and the script as they are now.
    fn restart(self) {
        self.worker.cancel();
        self.playback.pause();
        self.is_busy.set(true);
        self.queue.update_value(|queue| {
            *queue = Queue {
                generation: queue.generation + 1,
                script: self.app.script.get_untracked(),
                ..Queue::default()
            };
        });
        self.redraw();
    }

    fn clear(self) {
        self.frame.set(None);
        self.slow_frame.set(None);
        self.trouble.set(None);
        self.window.set(first_window());
        self.family.set(None);
    }

    fn activity(self, frame: Option<&Frame>) -> Activity {
        // A frame's spans fit only the text that it was made from.
        let fits = self.settled_source().is_some() && !untrack(|| self.is_stale());
        frame
            .filter(|_| fits)
            .map_or_else(Activity::default, |Frame { snapshot, .. }| Activity {
                threads: snapshot.threads.iter().map(|thread| thread.span).collect(),
                step: snapshot.step.span,
                running: snapshot.step.definition.clone(),
            })
    }
}

fn first_window() -> Window {
    let mut window = Window::default();
    (window.instants, window.rows, window.threads) =
        (INSTANTS_SHOWN, ROWS_SHOWN_AT_FIRST, THREADS_IN_A_PAGE);
    window
}
