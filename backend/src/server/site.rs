//! The playground's files: inside a release binary, or in a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use axum::body::Bytes;
use include_dir::{Dir, DirEntry};

pub const INDEX: &str = "index.html";
pub const NO_PAGE: &str = "this `spi` was built without its page; run `cargo xtask build`";

/// The content codings in which a file may also be stored, best first, with their extensions.
pub const CODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];

#[cfg(embedded_site)]
static EMBEDDED: Option<Dir> = Some(include_dir::include_dir!("$SPI_SITE_FOLDER"));
#[cfg(not(embedded_site))]
static EMBEDDED: Option<Dir> = None;

#[derive(clap::Args)]
pub struct SiteArguments {
    /// Take the page from this folder, in place of the one built in
    #[arg(long, env = "SPI_SITE", value_name = "DIR")]
    site: Option<PathBuf>,
}

pub enum Site {
    Embedded(&'static Dir<'static>),
    Folder(PathBuf),
}

impl SiteArguments {
    pub fn open(self) -> Result<Site> {
        if let Some(folder) = self.site {
            let has_page = folder.join(INDEX).is_file();
            ensure!(has_page, "{} has no {INDEX}", folder.display());
            return Ok(Site::Folder(folder));
        }
        // A debug build reads what `cargo xtask site` last made, so the page needs no relinking.
        let built = || Site::Folder(Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/site"));
        Ok(EMBEDDED.as_ref().map_or_else(built, Site::Embedded))
    }
}

impl Site {
    /// `path` comes from a client, and cannot lead out of the site.
    pub fn read(&self, path: &str) -> Option<Bytes> {
        let is_plain_name =
            |name: &str| !name.is_empty() && !name.starts_with('.') && !name.contains(['\\', ':']);
        if !path.split('/').all(is_plain_name) {
            return None;
        }
        match self {
            Site::Embedded(root) => Some(Bytes::from_static(root.get_file(path)?.contents())),
            Site::Folder(root) => fs::read(root.join(path)).ok().map(Bytes::from),
        }
    }

    /// Copies every file into `target`, except the compressed twins.
    pub fn copy_into(&self, target: &Path) -> io::Result<()> {
        match self {
            Site::Embedded(root) => copy_embedded(root, target),
            Site::Folder(root) => copy_folder(root, target),
        }
    }
}

fn is_compressed(path: &Path) -> bool {
    let path = path.to_string_lossy();
    CODINGS.iter().any(|(_, suffix)| path.ends_with(suffix))
}

fn copy_embedded(folder: &Dir, target: &Path) -> io::Result<()> {
    fs::create_dir_all(target.join(folder.path()))?;
    folder.entries().iter().try_for_each(|entry| match entry {
        DirEntry::Dir(inner) => copy_embedded(inner, target),
        DirEntry::File(file) if is_compressed(file.path()) => Ok(()),
        DirEntry::File(file) => fs::write(target.join(file.path()), file.contents()),
    })
}

fn copy_folder(folder: &Path, target: &Path) -> io::Result<()> {
    fs::create_dir_all(target)?;
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (source, copy) = (entry.path(), target.join(entry.file_name()));
        if source.is_dir() {
            copy_folder(&source, &copy)?;
        } else if !is_compressed(&source) {
            fs::write(copy, fs::read(source)?)?;
        }
    }
    Ok(())
}
