//! Holds the documented Rust interface against that of a release.
//!
//! Rustdoc lists each documented item with its signature, the traits of each type included. Every
//! such line of the release must still be there, and no line may be new that breaks a `match`, a
//! struct literal or an `impl` that was written against it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::{Context, Result, ensure};
use public_api::tokens::Token;
use serde_json::Value;

/// Check that the documented Rust interface of a release still stands
#[derive(clap::Args)]
pub struct Args {
    /// A folder with the source of the release
    released: PathBuf,
}

/// Today's dev profile, for the release too, so that its libraries have been checked already.
const PROFILE: [(&str, &str); 3] = [("OPT_LEVEL", "0"), ("DEBUG", "false"), ("LTO", "off")];

/// The interface of one crate.
#[derive(Default)]
struct Interface {
    signatures: BTreeSet<String>,
    /// What cannot grow, each with its members: an exhaustive enum, a struct that others can build,
    /// or the methods that a trait requires.
    closed: BTreeSet<String>,
}

pub fn main(Args { released }: Args) -> Result<ExitCode> {
    let target = crate::root().join("target");
    // In one target folder, the two share most of their libraries.
    let old = document(&released, &target, "doc-released")?;
    let new = document(&crate::root(), &target, "doc-today")?;
    let (mut items, mut broken) = (0, 0);
    for entry in old.read_dir()? {
        let file = entry?.file_name();
        let (old, new) = (Interface::read(&old.join(&file))?, Interface::read(&new.join(&file))?);
        items += old.signatures.len();
        for line in
            old.signatures.difference(&new.signatures).chain(old.closed.difference(&new.closed))
        {
            println!("gone or changed: {line}");
            broken += 1;
        }
    }
    ensure!(items > 0, "the release documents nothing");
    println!("{items} items in the release, {broken} broken");
    Ok(ExitCode::from(u8::from(broken > 0)))
}

/// Writes rustdoc's JSON for each library of the workspace at `root`, and gives its folder.
fn document(root: &Path, target: &Path, folder: &str) -> Result<PathBuf> {
    let (written, kept) = (target.join("doc"), target.join(folder));
    for stale in [&written, &kept].into_iter().filter(|folder| folder.exists()) {
        std::fs::remove_dir_all(stale)?;
    }
    let status = Command::new(env!("CARGO"))
        .args(["doc", "--quiet", "--workspace", "--lib", "--no-deps", "--target-dir"])
        .arg(target)
        .env("RUSTDOC", crate::root().join(".ci/rustdoc-json"))
        .envs(PROFILE.map(|(key, value)| (format!("CARGO_PROFILE_DEV_{key}"), value)))
        .current_dir(root)
        .status()?;
    ensure!(status.success(), "cannot document {}", root.display());
    std::fs::rename(written, &kept)?;
    Ok(kept)
}

impl Interface {
    fn read(file: &Path) -> Result<Interface> {
        let context = || format!("cannot read {}", file.display());
        let api = public_api::Builder::from_rustdoc_json(file).omit_blanket_impls(true).build();
        let api = api.with_context(context)?;
        let json: Value = serde_json::from_slice(&std::fs::read(file)?)?;
        // The index has hidden items too.
        let items = api.items().map(|it| &json["index"][it.id().0.to_string()]);
        Ok(Interface {
            signatures: api.items().map(|it| signature(it.tokens())).collect(),
            closed: items.filter_map(|it| closed(it, &json["index"])).collect(),
        })
    }
}

/// An item's signature without the modules inside a path, since a private one may move.
fn signature<'a>(tokens: impl Iterator<Item = &'a Token>) -> String {
    let text: String = tokens.map(Token::text).collect();
    let is_in_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    let mut words = text.split_inclusive(|c| !is_in_path(c)).map(str::to_owned).collect::<Vec<_>>();
    // The item's own path is the one that users write.
    let own =
        words.iter().position(|word| word.contains("::")).filter(|_| !text.starts_with("impl"));
    for (_, word) in words.iter_mut().enumerate().filter(|(index, _)| Some(*index) != own) {
        let segments: Vec<_> = word.split("::").collect();
        if let [krate, .., last] = segments[..] {
            *word = format!("{krate}::{last}");
        }
    }
    words.concat()
}

/// The name and the members of `item`, if a new member would break its users.
fn closed(item: &Value, index: &Value) -> Option<String> {
    let (kind, inner) = item["inner"].as_object()?.iter().next()?;
    let is_open = item["attrs"].to_string().contains("non_exhaustive");
    let fields = &inner["kind"][if kind == "struct" { "plain" } else { "struct" }];
    let members = match kind.as_str() {
        "enum" if !is_open => &inner["variants"],
        "struct" | "variant" if !is_open && fields["has_stripped_fields"] == false => {
            &fields["fields"]
        }
        "trait" => &inner["items"],
        _ => return None,
    };
    let members = members.as_array()?.iter().map(|id| &index[id.to_string()]);
    let needed = members.filter(|member| member["inner"]["function"]["has_body"] != true);
    let names: BTreeSet<_> = needed.filter_map(|member| member["name"].as_str()).collect();
    Some(format!("{kind} {} with just {names:?}", item["name"].as_str()?))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_a_member_that_breaks_users_changes_what_is_closed() {
        let method =
            |name, has_body| json!({"name": name, "inner": {"function": {"has_body": has_body}}});
        let index =
            json!({"1": method("a", false), "2": method("b", false), "3": method("c", true)});
        let of = |inner: Value, attrs: Value| {
            closed(&json!({"name": "T", "inner": inner, "attrs": attrs}), &index)
        };
        let with_items = |items: &[u8]| of(json!({"trait": {"items": items}}), json!([]));
        assert_eq!(with_items(&[1]), with_items(&[1, 3]));
        assert_ne!(with_items(&[1]), with_items(&[1, 2]));
        let with_variants = |ids: &[u8], attrs| of(json!({"enum": {"variants": ids}}), attrs);
        assert_ne!(with_variants(&[1], json!([])), with_variants(&[1, 2], json!([])));
        assert_eq!(with_variants(&[1], json!(["non_exhaustive"])), None);
    }
}
