//! The processor time and peak memory of whole processes.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::bench::median;
use crate::process::command;

pub struct Invocation {
    pub program: PathBuf,
    pub arguments: Vec<OsString>,
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time together.
    pub seconds: f64,
    pub mebibytes: f64,
}

impl Cost {
    pub fn least(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            mebibytes: self.mebibytes.min(other.mebibytes),
        }
    }
}

/// The median cost of each. They take turns, so that a change of load weighs on all alike.
pub fn measure_in_turns(invocations: &[Invocation], runs: u32) -> Result<Vec<Cost>> {
    let round = |_| {
        invocations
            .iter()
            .map(measure)
            .collect::<Result<Vec<Cost>>>()
    };
    let rounds = (0..runs).map(round).collect::<Result<Vec<_>>>()?;
    let costs = (0..invocations.len()).map(|position| Cost {
        seconds: median(rounds.iter().map(|round| round[position].seconds).collect()),
        mebibytes: median(
            rounds
                .iter()
                .map(|round| round[position].mebibytes)
                .collect(),
        ),
    });
    Ok(costs.collect())
}

fn measure(invocation: &Invocation) -> Result<Cost> {
    let program = invocation.program.display();
    let child = command(&invocation.program)
        .args(&invocation.arguments)
        .stdout(Stdio::null())
        .spawn();
    let used = child
        .with_context(|| format!("cannot start {program}"))?
        .wait4()?;
    ensure!(used.status.success(), "{program} failed ({})", used.status);
    Ok(Cost {
        seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
        mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
    })
}
