//! Races the machine against Lua, LuaJIT's interpreter, Python, a Racket interpreter and our own
//! tree engine.
//!
//! `cargo xtask bench` builds `chai` for release, checks every answer and
//! prints the tables of `docs/performance.md`.

mod measure;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use anyhow::{Context, Result, ensure};
use measure::{Clock, Cost, Words, race, works};

/// Each workload and the last line that it prints. One in Rook has twins in Lua and Python, and
/// another in `luajit/` if LuaJIT cannot run the first.
const ROOK: &[(&str, &str)] = &[
    ("fib", "9227465"),
    ("collatz", "382"),
    ("closures", "11999994000000"),
    ("generators", "5333334666666"),
    ("queens", "2680"),
    ("sorting", "128599424"),
    ("bigints", "541773"),
    ("strings", "1398"),
    ("folds", "2251505250000"),
    ("primes", "78498"),
    ("trees", "28595234015"),
    ("printing", "done"),
    ("recursion", "25005004093"),
    ("arithmetic", "389963"),
];
/// These were written from the manual alone, and have no twin in Python.
const MORE: &[(&str, &str)] = &[
    ("more/bintrees", "32767"),
    ("more/deriv", "63072459"),
    ("more/euclid", "297194511"),
    ("more/hanoi", "move disk 1 from middle to right"),
    ("more/heap", "986966911"),
    ("more/knapsack", "224265"),
    ("more/lexer", "360000 tokens, 60000 keywords, 194794 digits"),
    ("more/lists", "690133466"),
    ("more/mandelbrot", "1990488"),
    ("more/matmul", "760516522"),
    ("more/pipeline", "66505671"),
    ("more/roman", "149999: 2037 = MMXXXVII"),
    ("more/sieve", "56090996"),
    ("more/signals", "162576"),
    ("more/tak", "9"),
];
const FUN: &[(&str, &str)] = &[
    ("fib", "2178309"),
    ("church", "4194304"),
    ("lists", "250500250000"),
    ("floats", "3.141592653589994"),
];

/// Start-up is so short that it needs this many times the rounds.
const STARTUP_ROUNDS: usize = 60;

/// A process's peak of memory starts from its parent's size, so a smaller one cannot be told.
const LEAST_MEGABYTES: f64 = 12.0;

/// Race the machine against Lua, LuaJIT, Python, Racket and the tree interpreters
#[derive(clap::Args)]
pub struct Args {
    /// Run only these workloads, or `startup`
    names: Vec<String>,
    /// How often to run each program; the shortest time counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    #[arg(long, value_enum, default_value_t = Clock::Wall)]
    clock: Clock,
    /// Leave out Python and the tree interpreters, which take most of the time
    #[arg(long)]
    quick: bool,
    /// The binary to measure [default: a fresh release build]
    #[arg(long)]
    chai: Option<PathBuf>,
}

struct Bench {
    args: Args,
    folder: PathBuf,
    chai: PathBuf,
}

pub fn main(args: Args) -> Result<ExitCode> {
    for name in &args.names {
        let is_known =
            name == "startup" || [ROOK, MORE, FUN].concat().iter().any(|(known, _)| known == name);
        ensure!(is_known, "there is no workload `{name}`");
    }
    let chai = args.chai.clone().map_or_else(build_chai, Ok)?;
    let bench = Bench { args, folder: crate::root().join("tests/bench"), chai };
    bench.rook(ROOK, Some(("startup", "1")))?;
    bench.rook(MORE, None)?;
    bench.fun()?;
    Ok(ExitCode::SUCCESS)
}

fn build_chai() -> Result<PathBuf> {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--release", "-p", "chai-cli", "--message-format=json-render-diagnostics"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(build.status.success(), "the release build failed");
    let path = String::from_utf8_lossy(&build.stdout).lines().rev().find_map(|line| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    });
    path.context("the release build made no binary")
}

/// The words that run a peer, unless it is missing.
fn peer(program: &str, version_flag: &str) -> Option<Words> {
    let is_installed = works(program, &[version_flag.as_ref()]);
    if !is_installed {
        println!("Skipping {program}, which is not installed.\n");
    }
    is_installed.then(|| vec![program.into()])
}

impl Bench {
    fn is_chosen(&self, name: &str) -> bool {
        self.args.names.is_empty() || self.args.names.iter().any(|chosen| chosen == name)
    }

    fn engine(&self, engine: &str) -> Option<Words> {
        let flags = ["run", "--timeout", "0", "--engine", engine].map(Into::into);
        let is_wanted = engine == "vm" || !self.args.quick;
        is_wanted.then(|| [self.chai.clone().into()].into_iter().chain(flags).collect())
    }

    /// Races the runners, each on the file of this workload that has its extension.
    fn race(
        &self,
        name: &str,
        answer: &str,
        runners: &[(&Option<Words>, &str)],
    ) -> Result<Vec<Option<Cost>>> {
        let with_file = |&(words, extension): &(&Option<Words>, &str)| {
            let (words, file) = (words.clone()?, Path::new(name).with_extension(extension));
            let own = Some(self.folder.join("luajit").join(&file));
            let own = own.filter(|own| words[0] == "luajit" && own.exists());
            let file = own.unwrap_or_else(|| self.folder.join(file));
            file.exists().then(|| words.into_iter().chain([file.into()]).collect())
        };
        let rounds =
            usize::from(self.args.rounds) * if name == "startup" { STARTUP_ROUNDS } else { 1 };
        race(&runners.iter().map(with_file).collect::<Vec<_>>(), answer, rounds, self.args.clock)
    }

    /// A table of the `workloads` and their mean, and under that a row for the one `apart`.
    fn rook(&self, workloads: &[(&str, &str)], apart: Option<(&str, &str)>) -> Result<()> {
        let (lua, mut luajit) = (peer("lua5.4", "-v"), peer("luajit", "-v"));
        luajit.iter_mut().for_each(|words| words.push("-joff".into()));
        let python = peer("python3", "-V").filter(|_| !self.args.quick);
        let (vm, tree) = (self.engine("vm"), self.engine("tree"));
        let runners =
            [(&vm, "rook"), (&lua, "lua"), (&luajit, "lua"), (&python, "py"), (&tree, "rook")];
        heading("Rook|Time|÷ Lua|÷ LuaJIT|÷ Python|÷ tree|Memory|Lua's|LuaJIT's|Python's|Tree's");
        let row = |name: &str, answer| {
            let costs = self.race(name, answer, &runners)?;
            let ratios: Vec<_> = costs[1..].iter().map(|&peer| ratio(costs[0], peer)).collect();
            let cells = ratios.iter().map(|&ratio| decimal(ratio)).chain(costs.iter().map(memory));
            print_row([name.to_owned(), time(costs[0])].into_iter().chain(cells));
            anyhow::Ok(ratios)
        };
        let chosen = workloads.iter().filter(|(name, _)| self.is_chosen(name));
        let ratios = chosen.map(|(name, answer)| row(name, answer)).collect::<Result<Vec<_>>>()?;
        let means = (0..4).map(|peer| decimal(geometric_mean(ratios.iter().map(|row| row[peer]))));
        let cells = ["geometric mean".to_owned(), String::new()].into_iter().chain(means);
        print_row(cells.chain(vec![String::new(); 5]));
        if let Some((name, answer)) = apart.filter(|(name, _)| self.is_chosen(name)) {
            row(name, answer)?;
        }
        println!();
        Ok(())
    }

    fn fun(&self) -> Result<()> {
        // The baseline is compiled first, so that its time is not the Racket compiler's.
        let scratch = tempfile::tempdir()?;
        let baseline = scratch.path().join("baseline.rkt");
        std::fs::copy(self.folder.join("baseline.rkt"), &baseline)?;
        let mut racket = peer("racket", "--version");
        if let Some(words) = &mut racket {
            ensure!(works("raco", &["make".as_ref(), baseline.as_ref()]), "`raco make` failed");
            words.push(baseline.into());
        }
        let (vm, tree) = (self.engine("vm"), self.engine("tree"));
        heading("`fun`|Time|Racket ÷ machine|Racket ÷ tree|Tree ÷ machine|Memory|Racket's|Tree's");
        for (name, answer) in FUN.iter().filter(|(name, _)| self.is_chosen(name)) {
            let costs = self.race(name, answer, &[&vm, &racket, &tree].map(|it| (it, "chai")))?;
            let ratios = [(1, 0), (1, 2), (2, 0)].map(|(a, b)| decimal(ratio(costs[a], costs[b])));
            let cells = ratios.into_iter().chain(costs.iter().map(memory));
            print_row([name.to_string(), time(costs[0])].into_iter().chain(cells));
        }
        Ok(())
    }
}

fn ratio(a: Option<Cost>, b: Option<Cost>) -> Option<f64> {
    Some(a?.seconds / b?.seconds)
}

fn geometric_mean(ratios: impl ExactSizeIterator<Item = Option<f64>>) -> Option<f64> {
    let count = Some(ratios.len() as f64).filter(|&count| count > 0.0)?;
    Some(ratios.product::<Option<f64>>()?.powf(count.recip()))
}

fn decimal(ratio: Option<f64>) -> String {
    ratio.map_or("-".into(), |it| format!("{it:.*}", if it < 3.0 { 2 } else { 1 }))
}

fn time(cost: Option<Cost>) -> String {
    let milliseconds = cost.map(|cost| cost.seconds * 1e3);
    milliseconds.map_or("-".into(), |it| format!("{it:.*} ms", if it < 10.0 { 2 } else { 0 }))
}

fn memory(cost: &Option<Cost>) -> String {
    cost.map_or("-".into(), |Cost { megabytes, .. }| match megabytes < LEAST_MEGABYTES {
        true => format!("< {LEAST_MEGABYTES} MB"),
        false => format!("{megabytes:.0} MB"),
    })
}

fn heading(titles: &str) {
    print_row(titles.split('|').map(str::to_owned));
    println!("|---|{}", "--:|".repeat(titles.matches('|').count()));
}

fn print_row(cells: impl Iterator<Item = String>) {
    let width = |column| if column == 0 { 15 } else { 8 };
    let cells = cells.enumerate().map(|(column, cell)| format!("| {cell:0$} ", width(column)));
    println!("{}|", cells.collect::<String>());
}
