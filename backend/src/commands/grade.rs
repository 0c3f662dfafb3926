//! `spi grade`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use serde::Serialize;
use spi_core::report::check::Verdict;
use spi_core::report::exercise::{Assessment, Exercise};
use spi_core::report::share::{self, Share};

use crate::terminal::{self, Output, ReadError, SourceFile};

/// An exercise is read once, and is the teacher's own, so it gets more time than a student's file.
const EXERCISE_TIME_FACTOR: u32 = 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// An exercise file, a share's JSON, or a self-contained link
    exercise: PathBuf,
    /// The students' programs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the marks as one JSON object
    #[arg(long)]
    json: bool,
    /// The time allowed for each file
    #[arg(long, value_name = "SECONDS", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

#[derive(Serialize)]
struct Marks<'a> {
    exercise: &'a str,
    tests: usize,
    files: Vec<MarkedFile>,
}

#[derive(Serialize)]
struct MarkedFile {
    file: String,
    #[serde(flatten)]
    assessment: Assessment,
}

pub fn execute(arguments: Arguments) -> ExitCode {
    grade(&arguments).unwrap_or_else(|status| status)
}

fn grade(arguments: &Arguments) -> Result<ExitCode, ExitCode> {
    let allowed = Duration::from_secs(arguments.timeout.into());
    let (name, text) = read_exercise(&arguments.exercise)?;
    let refuse = |fault: String| terminal::fail(printable(&format!("{name}: {fault}")));
    let exercise = parse_exercise(&text).map_err(refuse)?;
    let exercise = exercise
        .complete(&stop_after(allowed * EXERCISE_TIME_FACTOR))
        .map_err(refuse)?;

    let table = (!arguments.json).then(|| Table::new(&arguments.files, &exercise));
    let mut marks = Marks {
        exercise: &exercise.title,
        tests: exercise.tests.len(),
        files: Vec::new(),
    };
    let mut output = Output::new();
    if let Some(table) = &table {
        output.line(table.row(["File", "Result", "Tests", "Verdict", "First fault"]));
    }
    for path in &arguments.files {
        let assessment = match SourceFile::read(path) {
            Ok(file) => exercise
                .assess(&file.text, &stop_after(allowed))
                .map_err(refuse)?,
            Err(ReadError::Invalid { diagnostic, .. }) => {
                Assessment::of_unusable(diagnostic.message)
            }
            Err(ReadError::Unreadable { cause, .. }) => {
                Assessment::of_unusable(format!("cannot read the file: {cause}"))
            }
        };
        let marked = MarkedFile {
            file: path.display().to_string(),
            assessment,
        };
        if let Some(table) = &table {
            output.line(table.row_of(&marked));
            output.flush();
        }
        marks.files.push(marked);
        if !output.is_open() {
            break;
        }
    }

    let passed = marks
        .files
        .iter()
        .filter(|file| file.assessment.passed)
        .count();
    match table {
        Some(_) => output.line(format_args!("\n{passed} of {} passed", marks.files.len())),
        None => output.line(serde_json::to_string(&marks).expect("marks are plain data")),
    }
    Ok(output.finish(if passed == marks.files.len() {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }))
}

/// Gives a name for messages, and the text. A link is never fetched.
fn read_exercise(argument: &Path) -> Result<(String, String), ExitCode> {
    match argument.to_str().filter(|text| text.contains("://")) {
        Some(link) if fragment_of(link).is_some() => Ok(("the link".into(), link.into())),
        Some(_) => Err(terminal::fail(
            "only a self-contained link can be read: open this one, and download its exercise",
        )),
        None => SourceFile::read(argument)
            .map(|file| (file.name, file.text))
            .map_err(ReadError::report),
    }
}

fn parse_exercise(text: &str) -> Result<Exercise, String> {
    let text = text.trim();
    let share = match fragment_of(text) {
        Some(fragment) => Share::from_fragment(fragment),
        None if text.starts_with('{') => Share::from_json(text),
        None => return Exercise::from_markdown(text),
    };
    let exercise = share.map_err(|error| error.to_string())?.exercise;
    exercise.ok_or_else(|| "this share holds a program, and no exercise".into())
}

fn fragment_of(link: &str) -> Option<&str> {
    let (address, fragment) = link.split_once('#')?;
    (address.contains("://") && !address.contains(['\n', '"']) && share::is_fragment(fragment))
        .then_some(fragment)
}

fn stop_after(allowed: Duration) -> impl Fn() -> bool {
    let start = Instant::now();
    move || start.elapsed() > allowed
}

/// Its widths are known beforehand, so that each row can be printed as soon as it is marked.
struct Table {
    name_width: usize,
    tests: usize,
}

impl Table {
    fn new(files: &[PathBuf], exercise: &Exercise) -> Self {
        let widths = files
            .iter()
            .map(|path| printable(&path.display().to_string()).chars().count());
        Self {
            name_width: widths.fold("File".len(), usize::max),
            tests: exercise.tests.len(),
        }
    }

    fn row(&self, [file, result, tests, verdict, fault]: [&str; 5]) -> String {
        let (file, width) = (printable(file), self.name_width);
        let row = format!(
            "{file:width$}  {result:6}  {tests:5}  {verdict:13}  {}",
            printable(fault)
        );
        row.trim_end().into()
    }

    fn row_of(&self, MarkedFile { file, assessment }: &MarkedFile) -> String {
        let result = if assessment.passed { "pass" } else { "fail" };
        let tests = format!("{}/{}", assessment.tests_passed, self.tests);
        let verdict = match assessment.verdict {
            Verdict::Certified => "certified",
            Verdict::NotCertified => "not-certified",
            Verdict::Invalid => "invalid",
        };
        self.row([
            file,
            result,
            &tests,
            verdict,
            &assessment.first_fault().unwrap_or_default(),
        ])
    }
}

/// Students name their files, and must not be able to forge a row or to command the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
