//! What Canvas and Moodle export, what goes back to them, and archives that mean harm.

use std::fs;
use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::Desk;
use crate::class::{RIGHT, SUITE, WRONG};

/// A zip of these names and contents. A content of `-> TARGET` makes a link.
fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let (mut zip, options) =
        (ZipWriter::new(Cursor::new(Vec::new())), SimpleFileOptions::default());
    for (name, content) in files {
        if let Some(target) = content.strip_prefix(b"-> ") {
            zip.add_symlink(name, String::from_utf8_lossy(target), options).unwrap();
        } else {
            zip.start_file(name, options).unwrap();
            zip.write_all(content).unwrap();
        }
    }
    zip.finish().unwrap().into_inner()
}

fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(old.len()).position(|it| it == old) {
        bytes[at..at + old.len()].copy_from_slice(new);
    }
    bytes
}

fn desk_with(export: Vec<u8>) -> Desk {
    let desk = Desk::new(SUITE);
    fs::write(desk.path("export.zip"), export).unwrap();
    desk
}

const GOOD: &[u8] = RIGHT.as_bytes();
const BAD: &[u8] = WRONG.as_bytes();

#[test]
fn canvas_goes_out_and_comes_back() {
    let desk = desk_with(zip(&[
        ("leeann_11_900_run-1.sh", GOOD),
        ("leeann_11_100_run.sh", BAD),
        ("leeann_LATE_12_101_run.sh", BAD),
        ("wubo_13_102_homework.zip", &zip(&[("hw/run.sh", GOOD), ("__MACOSX/hw/._run.sh", BAD)])),
    ]));
    let roster = "Student,ID,SIS User ID,Quiz (7),Interpreter (8),Current Score
    Points Possible,,,5.00,30.00,(read only)
\"Lee, Ann\",11,a,4.00,,80
\"Lee, Ann\",12,b,3.00,,60
\"Wu, Bo\",13,c,,,
\"Roy, Cy\",14,d,5.00,,100
";
    desk.write("book.csv", roster);
    desk.grade("export.zip", &["--roster", "book.csv"]);
    let grades = [
        "\"Lee, Ann\",3,3,graded,11,false",
        "\"Lee, Ann\",1,3,graded,12,true",
        "\"Roy, Cy\",0,3,did-not-run,14,false",
        "\"Wu, Bo\",3,3,graded,13,false",
    ];
    assert_eq!(desk.grades(), grades);
    let filled = (roster.replace(",,80", ",30,80").replace(",,60", ",10,60"))
        .replace("c,,,", "c,,30,")
        .replace(",,100", ",0,100");
    assert_eq!([desk.read("grades/book.csv"), desk.read("book.csv")], [filled, roster.into()]);
    let feedback = desk.read("grades/feedback/Lee, Ann (12).txt");
    assert!(["1 of 3 points", "this is 10 of 30", "late"].iter().all(|it| feedback.contains(it)));
    assert!(!desk.read("grades/feedback/Wu, Bo.txt").contains("late"));

    desk.write("suite.toml", &SUITE.replace("value = 3", "value = 3, hidden = true"));
    let ran = desk.grade("export.zip", &["--roster", "book.csv"]);
    assert!(!desk.read("grades/feedback/Lee, Ann (12).txt").contains("gradebook"));
    assert!(
        ran.stderr.contains("--column") && !desk.read("grades/class.html").contains("--column")
    );
}

#[test]
fn a_document_beside_the_class_folder_is_no_student() {
    let files = [("class/ann/run.sh", GOOD), ("class/bo.sh", BAD), ("Notes.TXT", GOOD)];
    let desk = desk_with(zip(&files));
    assert!(desk.grade("export.zip", &[]).stderr.contains("`Notes.TXT` belongs to no student"));
    assert_eq!(desk.grades(), ["ann,3,3,graded,,false", "bo,1,3,graded,,false"]);
}

#[test]
fn moodle_goes_out_and_comes_back() {
    let desk = desk_with(zip(&[
        ("Zoë Lee_7_assignsubmission_file_/run.sh", GOOD),
        ("Group 2-Bo Wu_8_assignsubmission_file_run.sh", BAD),
    ]));
    let roster = "\u{feff}Identifier,Full name,Status,Grade,Maximum Grade
Participant 7,Zoë Lee,Submitted for grading,,100.00
Participant 8,Bo Wu,Submitted for grading - 2 hours late,,100.00
";
    desk.write("sheet.csv", roster);
    desk.grade("export.zip", &["--roster", "sheet.csv"]);
    assert_eq!(desk.grades(), ["Bo Wu,1,3,graded,8,true", "Zoë Lee,3,3,graded,7,false"]);
    let filled = roster.replace("grading,,", "grading,100,").replace("late,,", "late,33.33,");
    assert_eq!(desk.read("grades/sheet.csv"), filled);
}

#[test]
fn a_zipped_folder_may_have_the_name_of_a_file() {
    let desk = desk_with(zip(&[
        ("Ann Lee_7_assignsubmission_file/hw", BAD),
        ("Ann Lee_7_assignsubmission_file/hw.zip", &zip(&[("hw/run.sh", GOOD)])),
    ]));
    desk.grade("export.zip", &[]);
    assert_eq!(desk.grades(), ["Ann Lee,3,3,graded,7,false"]);
}

#[test]
fn the_newest_upload_wins_even_from_inside_a_zip() {
    let [old, new] = [BAD, GOOD].map(|content| zip(&[("hw/run.sh", content)]));
    let desk = desk_with(zip(&[
        ("ann_1_10_old.zip", &old),
        ("ann_1_11_final.zip", &new),
        ("bo_2_12_run.sh", BAD),
        ("bo_2_13_hw.zip", &new),
        ("cy_3_14_hw.zip", &old),
        ("cy_3_15_run.sh", GOOD),
    ]));
    desk.grade("export.zip", &[]);
    assert_eq!(
        desk.grades(),
        ["ann,3,3,graded,1,false", "bo,3,3,graded,2,false", "cy,3,3,graded,3,false"]
    );
}

#[test]
fn a_name_that_a_student_chose_tells_nothing() {
    let desk = Desk::new(SUITE);
    desk.write("all/class/ann/run.sh", RIGHT);
    desk.write("all/class/bo/run.sh", RIGHT);
    desk.write("all/class/cy/ann_7_assignsubmission_file/run.sh", WRONG);
    desk.grade("all", &[]);
    assert_eq!(
        desk.grades(),
        ["ann,3,3,graded,,false", "bo,3,3,graded,,false", "cy,1,3,graded,,false"]
    );
}

#[test]
fn neither_a_group_nor_a_grade_entered_by_hand_makes_a_zero() {
    let desk = desk_with(zip(&[("Owls-Mary-Jo Lee_7_assignsubmission_file/run.sh", GOOD)]));
    desk.write("book.csv", "First name,Last name,Grade\nMary-Jo,Lee,1\nJo,Lee,\nBo,Wu,2.5\n");
    let ran = desk.grade("export.zip", &["--roster", "book.csv"]);
    assert!(ran.stderr.contains("`Bo Wu` handed in nothing, and keeps"), "{}", ran.stderr);
    assert!(ran.stderr.contains("replaces 1 earlier grade"), "{}", ran.stderr);
    assert!(desk.read("grades/book.csv").ends_with("Mary-Jo,Lee,3\nJo,Lee,0\nBo,Wu,2.5\n"));
}

#[test]
fn namesakes_without_numbers_get_no_grade_by_guess() {
    let desk = desk_with(zip(&[("Ann Lee_7_assignsubmission_file/run.sh", GOOD)]));
    desk.write("book.csv", "First name,Last name,Email address\nAnn,Lee,a@x\nAnn,Lee,b@x\n");
    let ran = desk.grade("export.zip", &["--roster", "book.csv"]);
    assert!(ran.stderr.contains("`Ann Lee` is not one person"), "{}", ran.stderr);
    assert!(desk.read("grades/book.csv").ends_with("Chai\nAnn,Lee,a@x,\nAnn,Lee,b@x,\n"));
}

#[test]
fn a_submission_is_found_however_it_is_wrapped() {
    let desk = desk_with(zip(&[
        ("class/ann.sh", GOOD),
        ("class/bo/hw1/src/run.sh", GOOD),
        ("class/cy.zip", &zip(&[("inner.zip", &zip(&[("run.sh", GOOD)]))])),
        ("class\\di\\Run.SH", GOOD),
        ("class/.DS_Store", BAD),
        ("__MACOSX/class/._ann.sh", BAD),
    ]));
    desk.grade("export.zip", &[]);
    assert_eq!(
        desk.grades(),
        ["ann", "bo", "cy", "di"].map(|it| format!("{it},3,3,graded,,false"))
    );
}

#[test]
fn a_harmful_archive_costs_only_its_student() {
    let outside = Desk::new(RIGHT);
    let [planted, secret] =
        ["planted", "suite.toml"].map(|it| outside.path(it).display().to_string());
    let bomb = zip(&[("run.sh", GOOD), ("zeros", &vec![0; 0x20_0123])]);
    let liar = replaced(bomb.clone(), &[0x23, 0x01, 0x20, 0], &[9, 0, 0, 0]);
    let export = zip(&[
        ("absolute.zip", &zip(&[(&planted, BAD)])),
        ("bomb.zip", &bomb),
        ("broken.zip", &bomb[..100]),
        ("climber/run.sh", GOOD),
        (&format!("climber/{}{planted}", "../".repeat(20)), BAD),
        ("jos@@/run.sh", GOOD),
        ("liar.zip", &liar),
        ("link/run.sh", format!("-> {secret}").as_bytes()),
        (&format!("long/{}", "n".repeat(5000)), GOOD),
        ("../stray", BAD),
    ]);
    let desk = desk_with(replaced(export, b"jos@@", b"jos\x82e"));
    let ran = desk.grade("export.zip", &["--max-disk=1", "--json"]);
    assert!(ran.stderr.contains("`../stray` leads out") && !outside.path("planted").exists());
    let students = ran.json()["students"].as_array().unwrap().clone();
    let expected = [
        ("absolute", 0.0, "leads out of its folder"),
        ("bomb", 0.0, "larger than 1 MiB"),
        ("broken", 0.0, "no whole zip"),
        ("climber", 3.0, ""),
        ("josée", 3.0, ""),
        ("liar", 0.0, "larger than 1 MiB"),
        ("link", 0.0, "is a link"),
        ("long", 0.0, "too long"),
    ];
    assert_eq!(students.len(), expected.len());
    for (student, (name, points, why)) in students.iter().zip(expected) {
        assert!(student["name"] == name && student["points"] == points, "{student}");
        assert!(student["reason"].as_str().unwrap().contains(why), "{student}");
    }
    assert!(desk.read("grades/feedback/climber.txt").contains("Not everything was copied"));
}

#[test]
fn a_link_in_a_folder_is_not_followed() {
    let desk = Desk::new(SUITE);
    desk.write("class/ann/run.sh", RIGHT);
    fs::create_dir(desk.path("class/bo")).unwrap();
    std::os::unix::fs::symlink("../ann/run.sh", desk.path("class/bo/run.sh")).unwrap();
    desk.grade("class", &[]);
    assert_eq!(desk.grades(), ["ann,3,3,graded,,false", "bo,0,3,did-not-run,,false"]);
}
