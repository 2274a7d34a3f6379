//! Writing a file so that it ends up as the shell's `>` would leave it, yet is never half written.
//!
//! The result goes to a draft first. A draft that can stand in for the file in every way is renamed
//! onto it. If the file has other links or another owner, or its folder takes no draft, the
//! finished draft is copied into it instead.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// What a path leads to, past any symbolic links.
pub enum Target {
    /// One that the program was started with, as `/dev/fd/3` and `/dev/stderr` name them.
    Descriptor(u32),
    /// A device, a pipe, or anything else that is not a plain file.
    Device,
    /// A plain file, which need not exist yet.
    File(PathBuf),
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Self> {
        /// As many as Linux follows.
        const MOST_LINKS: usize = 40;
        let mut path = std::path::absolute(path)?;
        for _ in 0..MOST_LINKS {
            if let Some(number) = descriptor(&path) {
                return Ok(Self::Descriptor(number));
            }
            let Ok(next) = fs::read_link(&path) else {
                let is_special = fs::metadata(&path).is_ok_and(|existing| !existing.is_file());
                return Ok(if is_special { Self::Device } else { Self::File(path) });
            };
            path = folder_of(&path).join(next);
        }
        Err(io::Error::other("its symbolic links lead in a circle"))
    }
}

fn descriptor(path: &Path) -> Option<u32> {
    let standard = ["/dev/stdout", "/dev/stderr"]
        .into_iter()
        .zip(1..)
        .find(|(name, _)| path == Path::new(name));
    let numbered = || {
        let number = path.file_name()?.to_str()?.parse().ok()?;
        let folder = fs::canonicalize(folder_of(path)).ok()?;
        let is_own = |own| fs::canonicalize(own).is_ok_and(|own| own == folder);
        ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
            .into_iter()
            .any(is_own)
            .then_some(number)
    };
    standard.map(|(_, number)| number).or_else(numbered)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The new content of a file.
pub struct Replacement {
    path: PathBuf,
    /// It is made at the first write, so that an interrupted search leaves nothing behind.
    draft: Option<Draft>,
}

enum Draft {
    /// To be renamed.
    Beside(NamedTempFile),
    /// To be copied. It has no name, so nobody else can read it.
    Unnamed(File),
}

impl Replacement {
    /// Fails now if the file could not be written later.
    pub fn new(path: PathBuf) -> io::Result<Self> {
        match File::options().write(true).open(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        // The draft's own error would name a file that the user has never heard of.
        Draft::of(&path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            kind => kind.into(),
        })?;
        Ok(Self { path, draft: None })
    }

    pub fn draft(&mut self) -> io::Result<&mut File> {
        let draft = self.draft.take().map_or_else(|| Draft::of(&self.path), Ok)?;
        Ok(match self.draft.insert(draft) {
            Draft::Beside(draft) => draft.as_file_mut(),
            Draft::Unnamed(draft) => draft,
        })
    }

    pub fn finish(self) -> io::Result<()> {
        match self.draft.map_or_else(|| Draft::of(&self.path), Ok)? {
            Draft::Unnamed(draft) => copy_into(&draft, &self.path),
            Draft::Beside(draft) => {
                draft.as_file().sync_all()?;
                // A file that is mounted by itself cannot be renamed onto.
                draft
                    .persist(&self.path)
                    .map(drop)
                    .or_else(|failed| copy_into(failed.file.as_file(), &self.path))
            }
        }
    }
}

impl Draft {
    fn of(path: &Path) -> io::Result<Self> {
        let create =
            |draft: &Path| File::options().read(true).write(true).create_new(true).open(draft);
        let beside = tempfile::Builder::new().prefix(".pathsum-").make_in(folder_of(path), create);
        let Ok(existing) = fs::metadata(path) else { return beside.map(Self::Beside) };
        match beside {
            Ok(draft) if can_stand_in(&draft.as_file().metadata()?, &existing) => {
                draft.as_file().set_permissions(existing.permissions())?;
                Ok(Self::Beside(draft))
            }
            Ok(_) => tempfile::tempfile_in(folder_of(path)).map(Self::Unnamed),
            Err(_) => tempfile::tempfile().map(Self::Unnamed),
        }
    }
}

#[cfg(unix)]
fn can_stand_in(draft: &Metadata, existing: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    existing.nlink() == 1 && (draft.uid(), draft.gid()) == (existing.uid(), existing.gid())
}

#[cfg(not(unix))]
fn can_stand_in(_draft: &Metadata, _existing: &Metadata) -> bool {
    true
}

/// What lies beyond the old end is written first, so that a full disk leaves the old content whole.
fn copy_into(mut draft: &File, path: &Path) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (old, new) = (file.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |file: &mut File, start: u64, end: u64| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut draft.take(end.saturating_sub(start)), file).map(drop)
    };
    if let Err(error) = copy(&mut file, old, new) {
        file.set_len(old)?;
        return Err(error);
    }
    copy(&mut file, 0, old.min(new))?;
    file.set_len(new)?;
    file.sync_all()
}
