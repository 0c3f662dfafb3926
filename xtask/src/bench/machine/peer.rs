//! The same jobs in ReactiveML, compiled to native code with an installed `rmlc`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::Job;
use super::measure::Invocation;
use crate::process::{Run, command, find_on_path};

const RUNTIMES: [&str; 2] = ["Lco", "Lk"];

pub struct Peer {
    programs: PathBuf,
    scratch: TempDir,
}

impl Peer {
    /// Says why, if the benchmark has to go without it.
    pub fn find(programs: Option<PathBuf>) -> Result<Option<Self>> {
        let (Some(programs), Some(_)) = (programs, find_on_path("rmlc")) else {
            eprintln!("To run ReactiveML too, put `rmlc` on the PATH and give --peer FOLDER.");
            return Ok(None);
        };
        Ok(Some(Self {
            programs,
            scratch: tempfile::tempdir()?,
        }))
    }

    /// One executable for each runtime. The number of instants is compiled in.
    pub fn build(&self, job: Job) -> Result<Vec<Invocation>> {
        let (folder, name) = (self.scratch.path(), job.program);
        let file = format!("{name}.rml");
        let source = self.programs.join(&file);
        let text =
            std::fs::read(&source).with_context(|| format!("cannot read {}", source.display()))?;
        std::fs::write(folder.join(&file), text)?;
        let build = |runtime: &str| {
            let library = command("rmlc")
                .args(["-runtime", runtime, "-where"])
                .read()?;
            let instants = job.instants.to_string();
            command("rmlc")
                .current_dir(folder)
                .args(["-runtime", runtime, "-s", "main", "-n", &instants, &file])
                .run()?;
            let program = folder.join(format!("{name}-{runtime}"));
            let inputs = ["unix.cmxa", "rmllib.cmxa", &format!("{name}.ml")];
            command("ocamlopt")
                .current_dir(folder)
                .args(["-w", "-a", "-I", &library])
                .args(inputs)
                .arg("-o")
                .arg(&program)
                .run()?;
            Ok(Invocation {
                program,
                arguments: vec![job.size.to_string().into()],
            })
        };
        RUNTIMES.into_iter().map(build).collect()
    }
}
