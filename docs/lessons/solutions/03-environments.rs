//! Numbers, sums and `with`. Build it with `rustc`, and give it a program on standard input.

enum Expr {
    Num(i64),
    Sum(Box<Expr>, Box<Expr>),
    Ref(String),
    With(String, Box<Expr>, Box<Expr>),
}

enum Env<'a> {
    Empty,
    Binding(&'a str, i64, &'a Env<'a>),
}

/// Takes one expression from the front of `tokens`.
fn parse(tokens: &mut std::str::SplitWhitespace) -> Option<Box<Expr>> {
    Some(Box::new(match tokens.next()? {
        "(" => {
            let expr = match tokens.next()? {
                "+" => Expr::Sum(parse(tokens)?, parse(tokens)?),
                "with" => {
                    let Expr::Ref(name) = *parse(tokens)? else { return None };
                    Expr::With(name, parse(tokens)?, parse(tokens)?)
                }
                _ => return None,
            };
            (tokens.next()? == ")").then_some(expr)?
        }
        ")" => return None,
        token => token.parse().map_or_else(|_| Expr::Ref(token.to_owned()), Expr::Num),
    }))
}

fn lookup(wanted: &str, env: &Env) -> Result<i64, String> {
    match *env {
        Env::Empty => Err(format!("{wanted} is not bound")),
        Env::Binding(name, value, _) if name == wanted => Ok(value),
        Env::Binding(_, _, rest) => lookup(wanted, rest),
    }
}

fn interp(expr: &Expr, env: &Env) -> Result<i64, String> {
    match expr {
        Expr::Num(number) => Ok(*number),
        Expr::Sum(left, right) => Ok(interp(left, env)? + interp(right, env)?),
        Expr::Ref(name) => lookup(name, env),
        Expr::With(name, bound, body) => {
            let value = interp(bound, env)?;
            interp(body, &Env::Binding(name, value, env))
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = text.split_whitespace();
    let expr = parse(&mut tokens).filter(|_| tokens.next().is_none()).ok_or("not a program")?;
    println!("{}", interp(&expr, &Env::Empty)?);
    Ok(())
}
