//! Numbers and sums. Build it with `rustc`, and give it a program on standard input.

enum Expr {
    Num(i64),
    Sum(Box<Expr>, Box<Expr>),
}

/// Takes one expression from the front of `tokens`.
fn parse(tokens: &mut std::str::SplitWhitespace) -> Option<Expr> {
    match tokens.next()? {
        "(" => {
            expect("+", tokens)?;
            let (left, right) = (parse(tokens)?, parse(tokens)?);
            expect(")", tokens)?;
            Some(Expr::Sum(Box::new(left), Box::new(right)))
        }
        token => token.parse().ok().map(Expr::Num),
    }
}

fn expect(wanted: &str, tokens: &mut std::str::SplitWhitespace) -> Option<()> {
    (tokens.next()? == wanted).then_some(())
}

fn interp(expr: &Expr) -> i64 {
    match expr {
        Expr::Num(number) => *number,
        Expr::Sum(left, right) => interp(left) + interp(right),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = text.split_whitespace();
    let expr = parse(&mut tokens).filter(|_| tokens.next().is_none()).ok_or("not a sum")?;
    println!("{}", interp(&expr));
    Ok(())
}
