//! What the graph of regions shows.

use std::collections::{BTreeMap, BTreeSet};

use crate::export::text::first_few;
use crate::report::check::{Flow, RegionSummary, Report};
use crate::report::export::{Arrow, ArrowKind, Diagram, Node, NodeKind};

const MOST_SIGNALS: usize = 3;

pub(super) fn order_and_flows(report: &Report) -> Diagram {
    let mut nodes: Vec<Node> = report.regions.iter().enumerate().map(node).collect();
    let names = report.regions.iter().map(|region| region.name.as_str());
    let positions: BTreeMap<&str, usize> = names.zip(0..).collect();
    let between = |from: &str, to: &str, arrow: Arrow| {
        let (from, to) = (*positions.get(from)?, *positions.get(to)?);
        Some(Arrow { from, to, ..arrow })
    };
    let written = report.regions.iter().flat_map(|high| {
        let lows: BTreeSet<&String> = high.above.iter().collect();
        lows.into_iter()
            .filter_map(|low| between(low, &high.name, order_arrow(low, high)))
    });
    let flows = report.flows.iter();
    let flows = flows.filter_map(|flow| between(&flow.from, &flow.to, flow_arrow(flow)));
    let arrows: Vec<Arrow> = written.chain(flows).collect();
    for arrow in arrows.iter().filter(|arrow| arrow.offending) {
        nodes[arrow.from].offending = true;
    }
    Diagram {
        title: "Regions and flows".to_owned(),
        nodes,
        arrows,
        ..Diagram::default()
    }
}

fn node((position, region): (usize, &RegionSummary)) -> Node {
    let signals = match &region.signals[..] {
        [] => "no declared signal".to_owned(),
        [only] => format!("signal {only}"),
        several => format!("signals {}", first_few(several, MOST_SIGNALS)),
    };
    Node {
        kind: NodeKind::Region,
        position: Some(position),
        name: region.name.clone(),
        span: region.span,
        title: region.name.clone(),
        details: vec![signals, format!("rank {}", region.rank)],
        ..Node::default()
    }
}

fn order_arrow(low: &str, high: &RegionSummary) -> Arrow {
    Arrow {
        kind: ArrowKind::Order,
        label: vec!["<".to_owned()],
        description: format!("The source puts `{low}` below `{}`.", high.name),
        spans: vec![high.span],
        ..Arrow::default()
    }
}

fn flow_arrow(flow: &Flow) -> Arrow {
    let (kind, label) = match flow {
        Flow { circular: true, .. } => (ArrowKind::Flow, "circular"),
        Flow {
            offending: true, ..
        } => (ArrowKind::Flow, "not upward"),
        Flow { bounded: true, .. } => (ArrowKind::BoundedFlow, "bounded"),
        _ => (ArrowKind::Flow, "any size"),
    };
    let Flow {
        from,
        to,
        description,
        ..
    } = flow;
    Arrow {
        kind,
        label: vec![label.to_owned()],
        description: format!("From `{from}` to `{to}`, {label}: {description}."),
        offending: flow.offending || flow.circular,
        spans: flow.spans.clone(),
        ..Arrow::default()
    }
}
