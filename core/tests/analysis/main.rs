//! The certifier, through the public facade.

mod annotate;
mod cases;
mod certificates;
mod explanations;
mod generator;
mod large;
mod mutants;
mod paper;
mod soundness;
mod suite;
mod support;
