//! Files as people save them.

use pretty_assertions::assert_eq;

use crate::{chai, finish};

/// `text` in each encoding, with each sort of line end.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', line_end);
        files.push(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
        for text in [format!("\u{feff}{text}"), text] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

fn assert_all_alike(command: &str, name: &str, text: &str, expected: &str) {
    let folder = tempfile::tempdir().unwrap();
    let result = |bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        finish(chai(&[command, name]).current_dir(folder.path()))
    };
    let clean = result(text.as_bytes());
    assert!(clean.1.contains(expected) || clean.2.contains(expected), "{clean:?}");
    for bytes in saved(text) {
        assert_eq!(result(&bytes), clean, "{bytes:?}");
    }
}

#[test]
fn a_program_gives_the_same_value() {
    let program = "#lang fun\n; “café” – text\n(pair\u{a0}\"é\n—\"\n  end)\n";
    assert_all_alike("run", "p.chai", program, "(pair \"é\\n—\" end)");
}

#[test]
fn a_mistake_has_the_same_place() {
    assert_all_alike("run", "p.chai", "(with é 1\n  (+ é –2))\n", "p.chai:2:8");
}

#[test]
fn damaged_utf8_is_reported_with_its_line() {
    let program = ["\"λλ\n".as_bytes(), b"\xff\""].concat();
    let (code, _, errors) = finish(chai(&["run"]).write_stdin(program));
    assert!(code == 2 && errors.contains("line 2 is not valid UTF-8"), "{errors}");
}

#[test]
fn a_suite_gives_the_same_result() {
    let suite = "stages = [\"fun\"]\n[[case]]\nname\u{a0}= \"café\"\nprogram = '''\n\"é\n\"'''\nvalue = '\"é\\n\"'\n";
    assert_all_alike("test", "s.toml", suite, "1 passed");
}
