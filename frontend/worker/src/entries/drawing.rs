//! The wasm of `Module::Drawing`.

mod bindings;

use bindings::main;
use spi_worker::DRAWING_JOBS as JOBS;
