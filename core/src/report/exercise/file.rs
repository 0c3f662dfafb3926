//! The exercise file: Markdown with a few settings on top. `docs/teaching.md` describes it.

use std::fmt::Write;

use super::{Certify, Exercise, Test, check_version};

const RULE: &str = "---";
const CERTIFY: [(&str, Certify); 3] = [
    ("yes", Certify::Yes),
    ("as-written", Certify::AsWritten),
    ("no", Certify::No),
];

type Lines<'a> =
    std::iter::Peekable<std::iter::Zip<std::str::Lines<'a>, std::ops::RangeFrom<usize>>>;

impl Exercise {
    /// Reads an exercise file. The error names the line.
    pub fn from_markdown(text: &str) -> Result<Self, String> {
        let mut lines = text.lines().zip(1..).peekable();
        let mut exercise = Self::default();
        exercise.read_settings(&mut lines)?;
        skip_empty_lines(&mut lines);
        let title = lines.next().and_then(|(line, _)| line.strip_prefix("# "));
        exercise.title = title
            .ok_or("a title such as `# Echo` must follow the settings")?
            .trim()
            .into();
        exercise.task = read_prose(&mut lines);
        while let Some((heading, number)) = lines.next() {
            exercise
                .read_section(heading.trim_end(), &mut lines)
                .map_err(|fault| format!("line {number}: {fault}"))?;
            skip_empty_lines(&mut lines);
        }
        exercise.check_limits()?;
        Ok(exercise)
    }

    pub fn to_markdown(&self) -> String {
        let mut text = format!(
            "{RULE}\nexercise: {}\ninstants: {}\n",
            self.version, self.instants
        );
        for (word, _) in CERTIFY
            .iter()
            .filter(|(_, certify)| *certify == self.certify)
        {
            _ = writeln!(text, "certify: {word}");
        }
        for (setting, names) in [
            ("watch", &self.watch),
            ("keep", &self.keep),
            ("sized", &self.sized),
        ] {
            if !names.is_empty() {
                _ = writeln!(text, "{setting}: {}", names.join(", "));
            }
        }
        _ = write!(
            text,
            "{RULE}\n\n# {}\n\n{}",
            self.title.replace('\n', " "),
            escaped(&self.task)
        );
        for hint in &self.hints {
            _ = write!(text, "\n## Hint\n\n{}", escaped(hint));
        }
        _ = write!(text, "\n## Start\n{}", fenced("spi", &self.start));
        if !self.solution.is_empty() {
            _ = write!(text, "\n## Solution\n{}", fenced("spi", &self.solution));
        }
        for test in &self.tests {
            _ = write!(text, "\n## Test\n{}", fenced("spi", &test.inputs));
            text.extend(test.trace.iter().map(|trace| fenced("trace", trace)));
        }
        text
    }

    fn read_settings(&mut self, lines: &mut Lines) -> Result<(), String> {
        let opens = lines
            .next()
            .is_some_and(|(line, _)| line.trim_end() == RULE);
        let version = lines
            .next()
            .and_then(|(line, _)| line.strip_prefix("exercise:")?.trim().parse().ok());
        self.version = version
            .filter(|_| opens)
            .ok_or("an exercise file starts with the two lines `---` and `exercise: 1`")?;
        check_version(self.version)?;
        for (line, number) in lines.take_while(|(line, _)| line.trim_end() != RULE) {
            self.read_setting(line)
                .map_err(|fault| format!("line {number}: {fault}"))?;
        }
        Ok(())
    }

    fn read_setting(&mut self, line: &str) -> Result<(), String> {
        let (setting, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.trim();
        let names = || {
            value
                .split([',', ' '])
                .filter(|name| !name.is_empty())
                .map(String::from)
                .collect()
        };
        match setting.trim() {
            "" => {}
            "instants" => self.instants = value.parse().map_err(|_| "`instants` takes a number")?,
            "certify" => {
                let found = CERTIFY.iter().find(|(word, _)| *word == value);
                self.certify = found
                    .ok_or("`certify` takes `yes`, `as-written` or `no`")?
                    .1;
            }
            "watch" => self.watch = names(),
            "keep" => self.keep = names(),
            "sized" => self.sized = names(),
            other => {
                return Err(format!(
                    "`{other}` is none of the settings `instants`, `certify`, `watch`, `keep` and `sized`"
                ));
            }
        }
        Ok(())
    }

    fn read_section(&mut self, heading: &str, lines: &mut Lines) -> Result<(), String> {
        let mut program = || {
            read_block("spi", lines)?
                .ok_or(format!("a block of `spi` code must follow `{heading}`"))
        };
        match heading {
            "## Start" => self.start = program()?,
            "## Solution" => self.solution = program()?,
            "## Hint" => self.hints.push(read_prose(lines)),
            "## Test" => {
                let inputs = read_block("spi", lines)?.unwrap_or_default();
                self.tests.push(Test {
                    inputs,
                    trace: read_block("trace", lines)?,
                });
            }
            _ => return Err("expected `## Hint`, `## Start`, `## Solution` or `## Test`".into()),
        }
        Ok(())
    }
}

fn skip_empty_lines(lines: &mut Lines) {
    while lines.next_if(|(line, _)| line.trim().is_empty()).is_some() {}
}

/// The text up to the next heading.
fn read_prose(lines: &mut Lines) -> String {
    let prose = std::iter::from_fn(|| lines.next_if(|(line, _)| !line.starts_with('#')));
    let prose: Vec<_> = prose
        .map(|(line, _)| line.strip_prefix('\\').unwrap_or(line))
        .collect();
    prose.join("\n").trim().into()
}

fn escaped(prose: &str) -> String {
    let escape = |line: &str| {
        if line.starts_with(['#', '\\']) {
            "\\"
        } else {
            ""
        }
    };
    prose
        .lines()
        .flat_map(|line| [escape(line), line, "\n"])
        .collect()
}

/// The inside of the block of code that comes next, if it is in this language.
fn read_block(language: &str, lines: &mut Lines) -> Result<Option<String>, String> {
    skip_empty_lines(lines);
    let opens =
        |line: &str| line.starts_with("```") && line.trim_start_matches('`').trim() == language;
    let Some((opening, _)) = lines.next_if(|(line, _)| opens(line)) else {
        return Ok(None);
    };
    let fence = opening.trim_end_matches(|character| character != '`');
    let mut block = String::new();
    for (line, _) in lines {
        if line.trim_end() == fence {
            return Ok(Some(block));
        }
        block.extend([line, "\n"]);
    }
    Err("a block of code in this section is never closed".into())
}

fn fenced(language: &str, code: &str) -> String {
    let mut fence = "```".to_owned();
    while code.contains(&fence) {
        fence.push('`');
    }
    let lines: String = code.lines().flat_map(|line| [line, "\n"]).collect();
    format!("\n{fence}{language}\n{lines}{fence}\n")
}
