//! Writing a result destroys nothing.

use std::fs;

use serde_json::Value;

use crate::commands::printed;

#[test]
fn json_escapes_what_could_drive_a_terminal() {
    let label = "a\u{9b}b\u{202e}c";
    let text = printed(&["draw", "-", "--json"], &format!("s t {label}"));
    assert!(!text.contains(['\u{9b}', '\u{202e}']), "{text}");
    let text = printed(&["stats", "-", "--each-pair", "--json"], &format!("{label} t x\ns t y"));
    assert!(text.is_ascii(), "{text}");
    assert_eq!(serde_json::from_str::<Value>(&text).unwrap()["outputs"][0], format!("{label}_t"));
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::path::Path;
    use std::process::Command;

    use super::*;
    use crate::commands::BINARY;

    fn write_to(path: &Path) {
        printed(&["expr", "x", "-o", path.to_str().unwrap()], "");
    }

    #[test]
    fn a_log_that_the_shell_has_opened_is_appended_to() {
        let folder = tempfile::tempdir().unwrap();
        let log = folder.path().join("log");
        fs::write(&log, "old\n").unwrap();
        for target in
            ["/dev/stderr 2>>log", "/dev/fd/1 >>log", "/dev/stdout >>log", "/dev/fd/3 3>>log"]
        {
            let script = format!("\"$0\" expr x -o {target}");
            let mut shell = Command::new("sh");
            assert!(
                shell
                    .args(["-c", &script, BINARY])
                    .current_dir(&folder)
                    .status()
                    .unwrap()
                    .success()
            );
        }
        assert_eq!(fs::read_to_string(log).unwrap(), "old\nx\nx\nx\nx\n");
    }

    #[test]
    fn links_stay_links() {
        let folder = tempfile::tempdir().unwrap();
        let [dangling, file, twin] =
            ["dangling", "file", "twin"].map(|name| folder.path().join(name));
        symlink("file", &dangling).unwrap();
        write_to(&dangling);
        assert!(dangling.is_symlink());
        assert_eq!(fs::read_to_string(&file).unwrap(), "x\n");

        fs::write(&file, "longer than the result")
            .and_then(|()| fs::hard_link(&file, &twin))
            .unwrap();
        write_to(&file);
        assert_eq!(fs::read_to_string(&twin).unwrap(), "x\n");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }

    /// Only root can give a file away, and only others are held back by a read-only folder. So
    /// whoever runs this tests one of the two.
    #[test]
    fn a_file_keeps_its_owner_and_needs_no_writable_folder() {
        const NOBODY: u32 = 65_534;
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("file");
        fs::write(&file, "old").unwrap();
        let _ = chown(&file, Some(NOBODY), Some(NOBODY));
        let set_mode =
            |mode| fs::set_permissions(&folder, fs::Permissions::from_mode(mode)).unwrap();
        let identity = || fs::metadata(&file).map(|it| (it.uid(), it.gid(), it.ino())).unwrap();
        let before = identity();
        set_mode(0o555);
        write_to(&file);
        set_mode(0o755);
        assert_eq!((fs::read_to_string(&file).unwrap().as_str(), identity()), ("x\n", before));
    }
}
