//! Loads a playground on this machine with ordinary requests and runaway programs, and checks
//! every answer.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use clap::Parser;
use serde_json::{Value, json};

#[derive(Parser)]
struct Args {
    /// The port on 127.0.0.1 that `chai serve` listens on
    port: u16,

    /// Clients that send ordinary programs
    #[arg(long, default_value_t = 98)]
    clients: usize,

    /// Clients that send runaway programs
    #[arg(long, default_value_t = 2)]
    runaways: usize,

    #[arg(long, default_value_t = 100_000)]
    requests: usize,
}

/// A stage, a program and its value.
fn ordinary(n: usize) -> (&'static str, String, String) {
    match n % 4 {
        0 => ("env", format!("(with x {n} (+ x x))"), (2 * n).to_string()),
        1 => (
            "fun+lazy+rec",
            format!("(with f (fun (n) (if (= n 0) {n} (f (- n 1)))) (f 50))"),
            n.to_string(),
        ),
        2 => ("lambda+normal", format!("(lam x lam y x) {n} z"), n.to_string()),
        _ => (
            "rook",
            format!("def fib(n) if (n < 2) n else fib(n - 1) + fib(n - 2); fib(10) + {n}"),
            (n + 55).to_string(),
        ),
    }
}

const RUNAWAYS: [(&str, &str); 3] = [
    ("fun", "((fun (f) (f f)) (fun (f) (f f)))"),
    ("rook", "let xs = []; while (true) xs = cons(1, xs);"),
    ("fun+rec", "(with f (fun () (+ 1 (f))) (f))"),
];

fn main() -> Result<()> {
    let args = Args::parse();
    let url = format!("http://127.0.0.1:{}/api/run", args.port);
    let connect = || ureq::Agent::from(ureq::Agent::config_builder().proxy(None).build());
    let run = |client: &ureq::Agent, stage: &str, program: &str| -> Result<Value> {
        let body = json!({ "program": program, "stages": [stage] }).to_string();
        Ok(serde_json::from_str::<Value>(
            &client.post(&url).send(body)?.body_mut().read_to_string()?,
        )?[0]
            .take())
    };
    let (sent, stopped, is_over) =
        (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
    let ask = || -> Result<Vec<Duration>> {
        let (client, mut waits) = (connect(), Vec::new());
        while let n = sent.fetch_add(1, Relaxed)
            && n < args.requests
        {
            let ((stage, program, value), started) = (ordinary(n), Instant::now());
            let outcome = run(&client, stage, &program)?;
            waits.push(started.elapsed());
            ensure!(outcome["value"] == value, "{program} gave {outcome}");
        }
        Ok(waits)
    };
    let pester = || {
        let client = connect();
        for (stage, program) in RUNAWAYS.iter().cycle().take_while(|_| !is_over.load(Relaxed)) {
            let was_stopped = run(&client, stage, program)
                .is_ok_and(|outcome| outcome["error"]["kind"] == "limit");
            stopped.fetch_add(usize::from(was_stopped), Relaxed);
        }
    };
    let started = Instant::now();
    let (waits, seconds) = thread::scope(|scope| {
        (0..args.runaways).for_each(|_| _ = scope.spawn(pester));
        let clients: Vec<_> = (0..args.clients).map(|_| scope.spawn(ask)).collect();
        let waits: Vec<_> = clients
            .into_iter()
            .map(|client| client.join().map_err(|_| anyhow!("a client failed"))?)
            .collect();
        is_over.store(true, Relaxed);
        (waits, started.elapsed().as_secs_f64())
    });
    let mut waits = waits.into_iter().collect::<Result<Vec<_>>>()?.concat();
    ensure!(!waits.is_empty(), "no request was sent");
    waits.sort();
    let percentile = |rank: usize| waits[(waits.len() - 1) * rank / 100];
    println!(
        "{} right answers in {seconds:.1} s, and {} runaways stopped",
        waits.len(),
        stopped.into_inner()
    );
    println!(
        "median {:.1?}, 99th percentile {:.1?}, longest {:.1?}",
        percentile(50),
        percentile(99),
        percentile(100)
    );
    Ok(())
}
