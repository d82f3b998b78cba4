//! A page with a title. Text enters a picture only through [`Page::text`], which escapes it.

use std::fmt::{Arguments, Write};

use super::{printable, shortened};

pub(super) const WIDTH: f64 = 1000.0;
pub(super) const MARGIN: f64 = 24.0;
/// Where the content starts, under the title.
pub(super) const TOP: f64 = 60.0;

pub(super) struct Page {
    body: String,
}

impl Page {
    pub(super) fn new(title: &str) -> Self {
        let mut page = Self { body: String::new() };
        page.text((MARGIN, 36.0), r#"font-size="17" font-weight="bold""#, &shortened(title, 96));
        page
    }

    /// Adds an element that holds no text from the data.
    pub(super) fn add(&mut self, element: Arguments<'_>) {
        writeln!(self.body, "{element}").expect("a string takes any text");
    }

    pub(super) fn text(&mut self, (x, y): (f64, f64), style: &str, text: &str) {
        let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        self.add(format_args!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{text}</text>"#));
    }

    pub(super) fn rect(&mut self, (x, y): (f64, f64), (width, height): (f64, f64), colour: &str) {
        self.add(format_args!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="{colour}"/>"#
        ));
    }

    pub(super) fn finish(self, height: f64) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height:.0}\" viewBox=\"0 0 {WIDTH} {height:.0}\" \
             font-family=\"sans-serif\" font-size=\"13\" fill=\"#1f2933\">\n\
             <rect width=\"{WIDTH}\" height=\"{height:.0}\" fill=\"#fff\"/>\n{}</svg>\n",
            self.body
        )
    }
}
