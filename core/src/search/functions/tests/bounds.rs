use super::*;

fn assert_certified_as_stated(source: &str) {
    let analysed = Analysed::new(source);
    assert!(analysed.is_certified(), "{:#?}", analysed.diagnostics);
    let comments = source.lines().filter_map(|line| line.strip_prefix("// "));
    let claims = comments
        .filter_map(|line| line.split_once(": "))
        .filter(|it| it.1.starts_with("size "));
    let (stated, found): (Vec<_>, Vec<_>) = claims
        .map(|(name, claim)| ((name, claim.to_owned()), (name, analysed.summary(name))))
        .unzip();
    assert!(!stated.is_empty());
    assert_eq!(found, stated);
    assert_eq!(breach(&analysed.program, &analysed.checked, 0), None);
}

#[test]
fn functions_on_numbers_get_the_stated_bounds() {
    assert_certified_as_stated(NUMBERS);
}

#[test]
fn functions_on_lists_and_trees_get_the_stated_bounds() {
    assert_certified_as_stated(LISTS);
}

#[test]
fn loops_under_an_order_get_the_stated_bounds() {
    assert_certified_as_stated(ORDERS);
}

#[test]
fn the_library_is_certified_with_tight_sizes() {
    let analysed = Analysed::new(include_str!("../../../types/library.spi"));
    assert!(analysed.is_certified(), "{:#?}", analysed.diagnostics);
    assert_eq!(analysed.summary("append"), "size a + b, degree 1");
    assert_eq!(analysed.summary("reverse"), "size a, degree 1");
    assert_eq!(analysed.summary("sort"), "size a, degree 2");
    assert_eq!(analysed.summary("max"), "size max(a, b), degree 0");
    assert_eq!(breach(&analysed.program, &analysed.checked, 0), None);
}

#[test]
fn a_true_size_that_induction_cannot_prove_is_accepted() {
    let analysed = Analysed::new(
        "@size(t, n -> 2 * t + n + 1)
         fun count(leaf, n) = n
         fun count(node(l, r), n) = count(l, count(r, succ(n)))
         type tree = leaf | node(tree, tree)",
    );
    assert_eq!(analysed.summary("count"), "size 2 * a + b + 1, degree 1");
}

#[test]
fn many_independent_choices_do_not_multiply() {
    let terms: Vec<_> = (0..40)
        .map(|it| format!("(if x % {} == y then 1 else 0)", it + 3))
        .collect();
    let source = format!(
        "fun f(0, x, y) = 0 fun f(n, x, y) = {} + f(n - 1, x, y)",
        terms.join(" + ")
    );
    assert_eq!(Analysed::new(&source).summary("f"), "size 40 * a, degree 1");
}

#[test]
fn a_long_table_and_a_long_literal_are_certified() {
    let table: String = (0..300)
        .map(|it| format!("fun f({}, {}) = {it}\n", it / 20, it % 20))
        .collect();
    let items = vec!["x"; 5000].join(", ");
    let analysed = Analysed::new(&format!("{table} fun f(_, _) = 0 fun g(x) = [{items}]"));
    assert_eq!(analysed.summary("f"), "size 299, degree 0");
    assert_eq!(analysed.summary("g"), "size 5000 * a + 5000, degree 0");
}

#[test]
fn work_is_linear_in_the_number_of_functions() {
    let polls = |count: usize| {
        let link = |it| {
            format!(
                "fun f{it}(0) = 0 fun f{it}(n) = if n % 3 == 0 then f{}(0) else f{it}(n - 1)\n",
                it + 1
            )
        };
        let chain = (0..count).map(link).collect::<String>() + &format!("fun f{count}(n) = n");
        let program = compile(&chain, &[]).program.unwrap();
        let polls = Cell::new(0);
        let stop = || polls.replace(polls.get() + 1) == usize::MAX;
        let (_, diagnostics) = prove(
            &program,
            &TypeBounds::new(&program.types),
            &Interrupt::new(&stop),
        );
        assert_eq!(diagnostics, []);
        polls.get()
    };
    assert!(polls(50) <= 10 * polls(5));
}

#[test]
fn an_interrupted_search_blames_no_function() {
    let analysed = Analysed::with(compile(LISTS, &[]).program.unwrap(), &PLANS, 50);
    assert!(!analysed.is_certified());
    assert_eq!(analysed.diagnostics, []);
}
