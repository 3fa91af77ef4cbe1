//! Help for writing Rook as if it were another language.

pub const ASSIGNMENT: &str = "an assignment is a statement, so put it in `{ }`; `==` compares";
pub const FN: &str = "a function's body comes straight after its parameters: `fn(x) x + 1`";
pub const FOR: &str = "a loop is written `for (i in range(0, 10))`";

/// What to write instead, when the parser is stopped by `found`, which is between two other tokens.
pub fn cure(before: &str, found: &str, after: &str) -> Option<&'static str> {
    Some(match (before, found, after) {
        ("var" | "const" | "val" | "auto" | "mut" | "int" | "bool" | "string", _, "=") => {
            "a variable is declared with `let`, and needs no type: `let x = 1;`"
        }
        ("function" | "func" | "fun" | "fn" | "void" | "int" | "bool" | "string", _, "(") => {
            "a function with a name is written `def f(x) ...`"
        }
        ("lambda", ..) | (_, "=", ">") | ("-" | "=", ">", _) => FN,
        (_, "and" | "or", _) | ("not", ..) => "the logical operators are `&&`, `||` and `!`",
        ("for", ..) => FOR,
        ("while", ..) => "the condition goes in parentheses: `while (i < 10)`",
        ("print", ..) if found != "=" => "`print` is a function: `print(x)`",
        (_, "[", _) => "take a list apart with `head` and `tail`",
        _ => return None,
    })
}
