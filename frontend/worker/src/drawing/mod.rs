//! The jobs that lay pictures out.

mod qr_code;

use serde::{Deserialize, Serialize};
use spi_core::report::check::Report;
use spi_core::report::export::{Diagram, Graph, diagram, graph_dot, graph_svg};

pub use qr_code::DrawQrCode;

use crate::{Handler, Job, Memory};

pub(crate) const HANDLERS: &[Handler] = &[
    Handler::of::<Draw>(),
    Handler::of::<ExportGraph>(),
    Handler::of::<DrawQrCode>(),
];

#[derive(Serialize, Deserialize)]
pub struct Draw {
    pub report: Report,
    pub graph: Graph,
}

impl Job for Draw {
    type Output = Diagram;

    fn run(self, _: &mut Memory) -> Diagram {
        diagram(&self.report, self.graph)
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum GraphFormat {
    Svg,
    Dot,
}

/// Gives the text of a graph's file.
#[derive(Serialize, Deserialize)]
pub struct ExportGraph(pub Draw, pub GraphFormat);

impl Job for ExportGraph {
    type Output = String;

    fn run(self, _: &mut Memory) -> String {
        let Self(Draw { report, graph }, format) = self;
        match format {
            GraphFormat::Svg => graph_svg(&report, graph),
            GraphFormat::Dot => graph_dot(&report, graph),
        }
    }
}
