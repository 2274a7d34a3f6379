//! The tutorial's commands print what it shows. With `BLESS=1` set, the page is brought up to date.

use std::fs;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;

/// Words are separated by spaces, except between single quotes.
fn words(command: &str) -> impl Iterator<Item = &str> {
    let parts = command.split('\'').zip([false, true].into_iter().cycle());
    parts
        .flat_map(|(part, is_quoted)| part.split(move |c| c == ' ' && !is_quoted))
        .filter(|word| !word.is_empty())
}

/// A session with fresh outputs. `cat FILE` stands for the reader writing that file.
fn replay(session: &str, folder: &Path) -> String {
    let mut replayed = String::new();
    let mut code = None;
    for exchange in format!("\n{session}").split("\n$ ").skip(1) {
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

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    const OPENING: &str = "```console\n";
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/tutorial.md");
    let page = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let folder = tempfile::tempdir().unwrap();
    let mut parts = page.split(OPENING);
    let mut fresh = parts.next().unwrap().to_owned();
    for (session, prose) in parts.map(|part| part.split_once("```").unwrap()) {
        fresh += &format!("{OPENING}{}```{prose}", replay(session, folder.path()));
    }
    if std::env::var_os("BLESS").is_some() {
        return fs::write(path, fresh).unwrap();
    }
    assert!(folder.path().join("my.rules").exists());
    assert!(fresh == page, "the tutorial is out of date; BLESS=1 rewrites it as:\n{fresh}");
}
