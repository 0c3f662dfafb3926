use std::process::Command;

use crate::{EXAMPLE_3, NAMES, SERVER, assert_shows, export, piped, succeeded, texts};

fn graphviz(dot: &str, format: &str) -> String {
    let output = piped(Command::new("dot").arg(format!("-T{format}")), dot);
    assert!(!String::from_utf8_lossy(&output.stderr).contains("syntax"));
    succeeded(output)
}

/// Each edge as Graphviz reads it: its ends' first lines, and its label.
fn edges(dot: &str) -> Vec<String> {
    let graph: serde_json::Value = serde_json::from_str(&graphviz(dot, "dot_json")).unwrap();
    let title = |end: &serde_json::Value| {
        let label = graph["objects"][end.as_u64().unwrap() as usize]["label"].as_str();
        label.unwrap().split(r"\n").next().unwrap().to_owned()
    };
    let edges = graph["edges"].as_array().unwrap().iter();
    let edge = |it: &serde_json::Value| {
        format!(
            "{} -> {}: {}",
            title(&it["tail"]),
            title(&it["head"]),
            it["label"].as_str().unwrap()
        )
    };
    edges.map(edge).collect()
}

/// `count` threads, of which each may call the next and one far away.
fn ring(count: usize) -> String {
    let thread = |number: usize| {
        let (next, far) = ((number + 1) % count, (number * 7 + 3) % count);
        format!(
            "thread T{number}(s, b) = if b {{ emit s | T{next}(s, b) }} else {{ pause.T{far}(s, b) }}\n"
        )
    };
    (0..count).map(thread).collect()
}

/// Checks that every node lies inside the picture and off every other, and counts them.
fn count_separate_nodes(svg: &str) -> usize {
    let document = roxmltree::Document::parse(svg).unwrap();
    let number =
        |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<i32>().unwrap();
    let groups = document.descendants().filter(|node| node.has_tag_name("g"));
    let boxes = groups.filter_map(|group| group.children().find(|it| it.has_tag_name("rect")));
    let boxes: Vec<[i32; 4]> = boxes
        .map(|it| ["x", "y", "width", "height"].map(|name| number(it, name)))
        .collect();
    let (right, bottom) = (
        number(document.root_element(), "width"),
        number(document.root_element(), "height"),
    );
    for (position, &[x, y, width, height]) in boxes.iter().enumerate() {
        assert!(x >= 0 && y >= 0 && x + width <= right && y + height <= bottom);
        for other in &boxes[..position] {
            let is_apart = x >= other[0] + other[2]
                || other[0] >= x + width
                || y >= other[1] + other[3]
                || other[1] >= y + height;
            assert!(is_apart, "{other:?} overlaps {:?}", boxes[position]);
        }
    }
    boxes.len()
}

#[test]
fn graphviz_reads_the_papers_edges() {
    assert_eq!(
        edges(&export(SERVER, "call-graph --format dot")),
        [
            "Server(s) -> Handle(s, l): reads y1",
            "Handle(s, l) -> Handle(s, l): ",
            "Handle(s, l) -> O: then Server"
        ]
    );
    let mut within = edges(&export(SERVER, "instant-graph --format dot"));
    within.sort();
    assert_eq!(
        within,
        [
            "Handle(s, l) -> Handle(s, l): ",
            "Handle(s, l) -> Server(s): "
        ]
    );
    assert_eq!(
        edges(&export(SERVER, "regions --format dot")),
        ["requests -> replies: <", "requests -> replies: any size"]
    );
    assert_eq!(
        edges(&export(EXAMPLE_3, "regions --format dot")),
        ["shared -> shared: circular"]
    );
}

#[test]
fn names_stay_text_in_svg_and_in_dot() {
    let threads = [
        "Écoute_1'(a_b')",
        "O(a_b', ℓ)",
        "Digraph(node)",
        "O",
        "then Écoute_1'",
    ];
    assert_shows(&export(NAMES, "call-graph"), &threads);
    assert_shows(
        &graphviz(&export(NAMES, "call-graph --format dot"), "svg"),
        &threads,
    );
    assert_shows(
        &export(NAMES, "regions"),
        &["● entrée", "■ 出力", "signal a_b'", "signal 答え", "<"],
    );
    assert_shows(
        &graphviz(&export(NAMES, "regions --format dot"), "svg"),
        &["entrée", "出力", "signal a_b'", "signal 答え", "<"],
    );
}

#[test]
fn a_very_long_name_is_cut_in_svg_and_whole_in_dot() {
    let name = format!("A{}", "é".repeat(9_000));
    let source = format!("thread {name}() = 0");
    assert!(
        texts(&export(&source, "call-graph"))
            .iter()
            .all(|text| text.chars().count() < 40)
    );
    assert!(
        edges(&export(&source, "call-graph --format dot"))[0]
            .starts_with(&format!("{name}() -> O"))
    );
}

#[test]
fn nodes_never_overlap_at_any_size() {
    assert_eq!(count_separate_nodes(&export(EXAMPLE_3, "call-graph")), 4);
    assert_eq!(count_separate_nodes(&export(&ring(7), "call-graph")), 8);
    for count in [20, 300] {
        assert_eq!(
            count_separate_nodes(&export(&ring(count), "instant-graph")),
            count
        );
        assert_eq!(
            count_separate_nodes(&export(&ring(count), "call-graph")),
            2 * count
        );
    }
}

#[test]
fn a_picture_says_what_it_leaves_out() {
    let source: String = (0..2_100)
        .map(|number| format!("thread T{number}() = 0\n"))
        .collect();
    assert_shows(
        &export(&source, "instant-graph"),
        &["100 nodes and arrows are left out."],
    );
    assert_eq!(
        export(&source, "instant-graph --format dot")
            .matches("[label=")
            .count(),
        2_100
    );
}

#[test]
fn an_empty_graph_is_still_a_picture() {
    for graph in ["call-graph", "instant-graph", "regions"] {
        assert_shows(&export("fun one() = 1", graph), &["The graph is empty."]);
        graphviz(
            &export("fun one() = 1", &format!("{graph} --format dot")),
            "svg",
        );
    }
}

#[test]
fn a_thread_that_forks_is_marked() {
    let source = "thread A() = 0\nthread B() = pause.B() | pause.B()\nthread C() = 0";
    let dot = export(source, "call-graph --format dot");
    let red: Vec<&str> = dot.lines().filter(|it| it.contains("#b91c2c")).collect();
    assert!(matches!(red[..], [only] if only.contains("B()")), "{dot}");
}
