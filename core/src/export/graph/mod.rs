//! The graphs of a report. One layout serves both the page and the SVG.

mod calls;
mod grid;
mod layered;
mod layout;
mod regions;
mod route;

use crate::report::check::Report;
use crate::report::export::{Diagram, Graph};

/// With more threads than this, edges from everywhere to a single sink would hide the rest.
const MOST_THREADS_SHARING_A_SINK: usize = 7;

/// The whole graph, with no positions.
pub(crate) fn outline(report: &Report, graph: Graph) -> Diagram {
    match graph {
        Graph::Calls => calls::by_cycle(report),
        Graph::InstantCalls => calls::within_an_instant(report),
        Graph::Regions => regions::order_and_flows(report),
    }
}

pub(crate) fn laid_out(report: &Report, graph: Graph) -> Diagram {
    let mut diagram = outline(report, graph);
    if report.threads.len() > MOST_THREADS_SHARING_A_SINK {
        calls::copy_the_sink(&mut diagram);
    }
    // The higher a region's rank, the nearer the top it is drawn.
    let height = |position: usize| match graph {
        Graph::Regions => report.regions[position].rank,
        Graph::Calls | Graph::InstantCalls => 0,
    };
    layout::place(diagram, graph == Graph::Regions, &height)
}
