//! The wasm of `Module::Core`.

mod bindings;

use bindings::main;
use spi_worker::CORE_JOBS as JOBS;
