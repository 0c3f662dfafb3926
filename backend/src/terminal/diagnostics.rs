//! Diagnostics drawn beside the source that they are about.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use spi_core::report::{Diagnostic, Span};

use super::SourceFile;

/// Drawing reads all the text that it is given, so a longer file is cut to an excerpt.
const LONGEST_WHOLE_SOURCE: usize = 64 << 10;
const EXCERPT_MARGIN: usize = 60;

impl SourceFile {
    /// Prints diagnostics on standard error.
    pub fn report(&self, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            super::note(format_args!("{}\n", self.render(diagnostic)));
        }
    }

    /// The text has colours, which [`super::Output`] drops where they are not wanted.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let level = if diagnostic.is_error() {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let code = serde_json::to_value(diagnostic.code).unwrap_or_default();
        let title = level
            .primary_title(&diagnostic.message)
            .id(code.as_str().unwrap_or_default());
        let group = self
            .show_place(Group::with_title(title), diagnostic)
            .elements(
                diagnostic
                    .notes
                    .iter()
                    .map(|note| Level::NOTE.message(note)),
            )
            .elements(diagnostic.hint.iter().map(|hint| Level::HELP.message(hint)));
        Renderer::styled().render(&[group])
    }

    fn show_place<'a>(&'a self, group: Group<'a>, diagnostic: &'a Diagnostic) -> Group<'a> {
        if diagnostic.span == Span::default() && diagnostic.labels.is_empty() {
            return group.element(Origin::path(&self.name));
        }
        let place = self.clamp(diagnostic.span);
        if self.text.len() <= LONGEST_WHOLE_SOURCE {
            let labels = diagnostic.labels.iter().map(|label| {
                AnnotationKind::Context
                    .span(self.clamp(label.span))
                    .label(&label.message)
            });
            let snippet = Snippet::source(&self.text)
                .path(&self.name)
                .annotation(AnnotationKind::Primary.span(place))
                .annotations(labels);
            return group.element(snippet);
        }
        let excerpt = self.excerpt_around(place.start);
        let marked = place.start - excerpt.start..place.end.min(excerpt.end) - excerpt.start;
        let before = &self.text[..excerpt.start];
        let origin = Origin::path(&self.name)
            .line(diagnostic.line as usize)
            .char_column(diagnostic.column as usize);
        let snippet = Snippet::source(&self.text[excerpt])
            .line_start(diagnostic.line as usize)
            .annotation(AnnotationKind::Primary.span(marked));
        if before.is_empty() || before.ends_with('\n') {
            return group.element(snippet.path(&self.name));
        }
        // The column cannot be counted in a line whose start is cut off.
        group.element(origin).element(snippet)
    }

    /// The part of its line that is near `offset`.
    fn excerpt_around(&self, offset: usize) -> Range<usize> {
        fn reach(characters: impl Iterator<Item = char>) -> usize {
            let near = characters.take(EXCERPT_MARGIN);
            near.take_while(|&character| character != '\n')
                .map(char::len_utf8)
                .sum()
        }
        let (before, after) = self.text.split_at(offset);
        offset - reach(before.chars().rev())..offset + reach(after.chars())
    }

    fn clamp(&self, span: Span) -> Range<usize> {
        let start = self.text.floor_char_boundary(span.start as usize);
        start..self.text.ceil_char_boundary(span.end as usize).max(start)
    }
}
