//! The commands in the README and the manual print what is shown. `BLESS=1` brings the pages up to date.

#![cfg(feature = "cli")]

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::cargo::cargo_bin_cmd;

const OPENING: &str = "```console\n";
const EXAMPLES: &str = "examples";

/// Words are separated by spaces, except between single quotes.
fn words(command: &str) -> impl Iterator<Item = &str> {
    let parts = command.split('\'').zip([false, true].into_iter().cycle());
    parts
        .flat_map(|(part, is_quoted)| part.split(move |c| c == ' ' && !is_quoted))
        .filter(|word| !word.is_empty())
}

/// A transcript with fresh outputs. `cat FILE` stands for the reader writing that file.
fn replay(transcript: &str, folder: &Path) -> String {
    let mut replayed = String::new();
    let mut code = None;
    for exchange in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let output = match words(command).collect::<Vec<_>>()[..] {
            ["cat", name] => {
                fs::write(folder.join(name), shown).unwrap();
                format!("{}\n", shown.trim_end())
            }
            ["echo", "$?"] => format!("{}\n", code.unwrap()),
            ["pathsum", ref arguments @ ..] => {
                let output =
                    cargo_bin_cmd!("pathsum").current_dir(folder).args(arguments).output().unwrap();
                code = output.status.code();
                String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
            }
            _ => panic!("cannot run `{command}`"),
        };
        replayed += &format!("$ {command}\n{output}");
    }
    replayed
}

/// The page with every `console` block replayed, in a folder that has the examples.
fn refreshed(page: &str, root: &Path) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join(EXAMPLES)).unwrap();
    for entry in fs::read_dir(root.join(EXAMPLES)).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.path().join(EXAMPLES).join(entry.file_name())).unwrap();
    }
    let mut parts = page.split(OPENING);
    let mut fresh = parts.next().unwrap().to_owned();
    for (transcript, prose) in parts.map(|part| part.split_once("```").unwrap()) {
        fresh += &format!("{OPENING}{}```{prose}", replay(transcript, folder.path()));
    }
    fresh
}

/// Each Markdown page and its text, the README first.
fn pages(root: &Path) -> Vec<(PathBuf, String)> {
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let manual = manual.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let read = |path| (fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), path);
    [root.join("README.md")]
        .into_iter()
        .chain(manual)
        .map(read)
        .map(|(text, path)| (path, text))
        .collect()
}

#[test]
fn every_page_shows_what_its_commands_print() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = pages(root);
    assert!(pages[0].1.contains(OPENING));
    for (path, page) in pages {
        let fresh = refreshed(&page, root);
        if std::env::var_os("BLESS").is_some() {
            fs::write(path, fresh).unwrap();
        } else {
            assert!(fresh == page, "{path:?} is out of date; BLESS=1 rewrites it as:\n{fresh}");
        }
    }
}

#[test]
fn every_link_between_pages_has_its_file_and_heading() {
    let anchor = |heading: &str| {
        heading.trim_start_matches(['#', ' ']).to_lowercase().replace('`', "").replace(' ', "-")
    };
    for (path, page) in pages(Path::new(env!("CARGO_MANIFEST_DIR"))) {
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let text = fs::read_to_string(target)
                .unwrap_or_else(|error| panic!("{link} in {path:?}: {error}"));
            let mut headings = text.lines().filter(|line| line.starts_with('#')).map(anchor);
            assert!(
                heading.is_empty() || headings.any(|found| found == heading),
                "{link} in {path:?}"
            );
        }
    }
}
