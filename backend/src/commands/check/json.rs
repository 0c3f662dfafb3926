//! The object that `--json` prints. Each field is a promise, so only those of the manual are here.

use serde_json::{Value, json};
use spi_core::report::check::Report;

pub(super) fn object(report: &Report) -> String {
    let mut object = json!({
        "verdict": report.verdict,
        "diagnostics": each(&report.diagnostics, |diagnostic| json!({
            "code": diagnostic.code,
            "severity": diagnostic.severity,
            "message": diagnostic.message,
            "line": diagnostic.line,
            "column": diagnostic.column,
            "notes": diagnostic.notes,
            "hint": diagnostic.hint,
        })),
        "call_graph": each(&report.call_graph, |edge| json!({"from": edge.from, "to": edge.to, "labels": edge.labels})),
        "constraints": each(&report.constraints, |constraint| json!({
            "index": constraint.index,
            "thread": constraint.thread,
            "text": constraint.text,
            "outcome": constraint.outcome,
        })),
        "functions": each(&report.functions, |function| json!({
            "name": function.name,
            "certified": function.certified,
            "steps_degree": function.steps_degree,
            "size": function.size,
            "steps": function.steps,
        })),
        "threads": each(&report.threads, |thread| json!({
            "name": thread.name,
            "reset": thread.reset,
            "status": thread.status,
            "keep": thread.keep,
            "size": thread.interpretation,
        })),
        "regions": each(&report.regions, |region| json!({"name": region.name, "rank": region.rank, "signals": region.signals})),
    });
    if let Some(bounds) = &report.bounds {
        object["bounds"] = json!({"size": bounds.size, "steps": bounds.steps});
    }
    if let Some(evidence) = &report.evidence {
        object["evidence"] = json!({"kind": evidence.kind, "description": evidence.description, "sizes": evidence.sizes});
    }
    format!("{object}\n")
}

fn each<Item>(items: &[Item], show: impl Fn(&Item) -> Value) -> Vec<Value> {
    items.iter().map(show).collect()
}
