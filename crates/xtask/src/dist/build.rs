//! Builds `chai` for another system.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

pub const LINUX: &str = "x86_64-unknown-linux-musl";
pub const WINDOWS: &str = "x86_64-pc-windows-gnu";

/// What `.ci/targets` installs where rustup can add no target: Debian's compiler, which builds the
/// standard library from its source, and the unwinder that rustup's musl target comes with.
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";
const DEBIAN_CARGO: &str = "/usr/bin/cargo";
const DEBIAN_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";
const DEBIAN_UNWINDER: &str = "/usr/lib/llvm-14/lib";

pub struct Build<'a> {
    target: &'a str,
    cargo: Command,
}

impl Build<'_> {
    /// Fails if nothing here can build for `target`.
    pub fn new(target: &str) -> Result<Build<'_>> {
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        let library = rustc.args(["--print", "target-libdir", "--target", target]).output()?.stdout;
        if Path::new(String::from_utf8_lossy(&library).trim()).is_dir() {
            let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
            cargo.arg("build");
            return Ok(Build { target, cargo });
        }
        ensure!(
            [LINUX, WINDOWS].contains(&target) && Path::new(DEBIAN_SOURCE).is_dir(),
            "no compiler here can build for {target}; `rustup target add {target}` adds that. \
            On Linux, musl also needs `musl-gcc`, and Windows needs MinGW"
        );
        let mut cargo = Command::new(DEBIAN_CARGO);
        cargo.args(["build", "-Zbuild-std"]).env("RUSTC", DEBIAN_RUSTC).env("RUSTC_BOOTSTRAP", "1");
        // rustup has set this to its own compiler's libraries.
        cargo.env_remove("LD_LIBRARY_PATH");
        // Even in a trial, the standard library must be as fast as the one that rustup brings.
        for name in ["std", "core", "alloc", "compiler_builtins"] {
            cargo.arg(format!("--config=profile.dev.package.{name}.opt-level=1"));
        }
        if target == LINUX {
            // That unwinder prints its last words with a function of glibc's, and then aborts.
            let flags = format!(
                "-Clinker=musl-gcc -Clink-self-contained=no -Ctarget-feature=+crt-static \
                -Crelocation-model=static -Lnative={DEBIAN_UNWINDER} \
                -Clink-arg=-Wl,--defsym=__fprintf_chk=abort"
            );
            cargo.env("CARGO_TARGET_X86_64_UNKNOWN_LINUX_MUSL_RUSTFLAGS", flags);
        }
        Ok(Build { target, cargo })
    }

    /// The path of the binary.
    pub fn run(self, profile: &str) -> Result<PathBuf> {
        let Build { target, mut cargo } = self;
        let products =
            env::var_os("CARGO_TARGET_DIR").map_or(crate::root().join("target"), PathBuf::from);
        let products = std::path::absolute(products)?.join("cross");
        cargo.args(["--locked", "--package=chai-cli", "--profile", profile, "--target", target]);
        cargo.env("CARGO_TARGET_DIR", &products);
        cargo.arg(format!("--config=profile.{profile}.strip=true"));
        ensure!(
            cargo.current_dir(crate::root()).status()?.success(),
            "the build for {target} failed"
        );
        let folder = if profile == "dev" { "debug" } else { profile };
        let name = if target.contains("windows") { "chai.exe" } else { "chai" };
        Ok(products.join(target).join(folder).join(name))
    }
}
