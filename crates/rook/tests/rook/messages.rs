//! What a student reads: errors, trees and the steps of inference.

use std::fmt::Write;

use chai_core::{Language, Span};
use rook::{Rook, RookDynamic};

use crate::{limited, outcome};

/// Each one-line program, with the marks and the text of its errors below it.
fn errors(language: &dyn Language, programs: &str) -> String {
    let mut report = String::new();
    for program in programs.trim().lines().map(str::trim) {
        let first = outcome(language, program, |_| ()).result.unwrap_err();
        let mark = |span: Span, stroke: &str| {
            let [before, inside] =
                [&program[..span.start()], &program[span.range()]].map(|it| it.chars().count());
            " ".repeat(before) + &stroke.repeat(inside.max(1))
        };
        for error in [&first].into_iter().chain(first.others()) {
            writeln!(report, "{program}\n{}", mark(error.span(), "^")).unwrap();
            for (span, label) in error.labels() {
                writeln!(report, "{} {label}", mark(*span, "-")).unwrap();
            }
            writeln!(report, "{error}").unwrap();
            error.help().iter().for_each(|help| writeln!(report, "help: {help}").unwrap());
            report.push('\n');
        }
    }
    report
}

#[test]
fn syntax_errors() {
    let report = errors(
        &Rook,
        r#"
        i++;
        total += 1;
        print(“a”)
        print('a')
        1.5
        2x
        "a\q"
        "abc
        1 /* 2
        let a = 1 let b = 2
        let if = 1;
        var x = 1;
        function f(x) { x }
        def f(x): x
        if (a = 1) 2
        for (i = 0; i < 3; i = i + 1) {}
        print(1 2)
        for x in xs print(x);
        if (a and b) 1 else 2
        fn(x) => x
        let f = x => x + 1;
        x => x
        let f = |x| x + 1;
        for (i in 0..3) print(i);
        for (let i = 0; i < 3; i = i + 1) {}
        def f(x = 1) x;
        def account(sum) fn(x) sum = sum + x;
        if (a) { 1 } elif (b) { 2 }
        xs[0]
        def f(x) { x
        1 }
        apply(+, 1, 2)
        { 1 } + 2
        fn(x) { x }(1)
        def f(n) if (n) return 1;
        if (true) let a = 1;
        def f(a b) a;
        one() 1 two() 2 +
        let a = 1; let a = 2;
        def f() 1; f = 2;
        def f() { a = 2; } let a = 1;
        return 1;
        yield 1;
        def g() { print({ yield 1; }); }
        def g() { yield 1; return 2; }"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn tree_errors() {
    let trees = Rook.reading_trees().unwrap();
    let report =
        errors(&*trees, "(f 1)\n(+ 1)\n(let 1 2)\n(list (return))\n1/2\n(fn ((x float)) x)");
    insta::assert_snapshot!(report);
}

#[test]
fn run_time_errors() {
    let report = errors(
        &RookDynamic,
        r#"
        let count = 1; cuont
        while (true) break;
        print(a); let a = 1;
        def f() a; f(); let a = 1;
        if (false) a = 1; a
        f(); let a = 1; def f() { a = 2; }
        "a" + "b"
        1 < [2]
        true && 1
        -"a"
        if (1) 2
        for (x in 5) x;
        5(1)
        def f(a) a; f(1, 2)
        cons(1)
        cons(1, 2)
        concat("a", 1)
        def f(n int) n; f("a")
        [1] == [true]
        print == print
        head([])
        1 / 0
        def g() { yield head(xs); } let xs = g(); xs"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn type_errors() {
    let report = errors(
        &Rook,
        r#"
        def double(n) n * 2; double(true)
        let name = "a"; name + 1
        concat("n = ", 1)
        if (1) 2 else 3
        if (true) 1 else "a"
        def f(c) if (c) 1;
        def f(c) { if (c) return 1; }
        def f(c) { if (c) return 1; return "a"; }
        def g() { yield 1; yield true; }
        [1, true]
        [1] == [true]
        let a = 1; a = "a";
        for (x in 5) x;
        for (x in range(0, 3)) !x;
        let n = 5; n(1)
        def f(a) a; f(1, 2)
        def apply(f) f(1); apply(fn() 1)
        def f(n int) n; f("a")
        fn(x) x(x)
        fn(x) cons(x, x)
        def both(f) [f(1), f(true)];
        let f = { fn(x) x }; f(1); f(true)
        let f = fn(x) x; f = f; f(1); f(true)
        def f(x) { f(1); f(true); x }
        def f() missing + 1; def g() !1; f() + 1
        def f(c) if (c) 1 else "a"; f(true) + 1; concat(f(true), "")"#,
    );
    insta::assert_snapshot!(report);
}

#[test]
fn checking_stops_after_a_hundred_errors() {
    let error = outcome(&Rook, &"!1;".repeat(500), |_| ()).result.unwrap_err();
    assert_eq!(error.others().len(), 99);
    assert_eq!(error.others()[98].help(), ["checking stopped here, after 100 errors"]);
}

#[test]
fn trees() {
    let programs = [
        "1+2*3",
        "f(x)",
        "-a || !b && (+)([], \"a\")",
        "def f(a int, b) { let c = fn() a; if (b) return; else c = 1; }",
        "g() { while (true) for (x in xs) yield x; } main() 0",
    ];
    let tree = |program| {
        format!("{program}\n{}\n", RookDynamic.parse(program, &mut limited(|_| ())).unwrap())
    };
    insta::assert_snapshot!(programs.map(tree).join("\n"));
}

#[test]
fn inference_step_by_step() {
    let mut report = String::new();
    for program in
        ["def twice(f, x) f(f(x)); twice(tail, [1])", "let xs = []; xs = [1];", "fn(x) x(x)"]
    {
        report += &format!("{program}\n");
        let checked = Rook.explain(program, &mut limited(|_| ()), &mut |step| {
            report += &format!("  {}: {}\n", &program[step.span.range()], step.reason);
            let lines = step.constraint.iter().chain(&step.learned);
            report.extend(lines.map(|line| format!("      {line}\n")));
            Ok(())
        });
        report += &format!("{:?}\n\n", checked.map(|it| (it.names, it.ty)).map_err(|it| it.kind()));
    }
    insta::assert_snapshot!(report);
}
