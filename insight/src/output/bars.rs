use super::svg::{MARGIN, Page, TOP, WIDTH};
use super::{Report, shortened};

const MOST_BARS: usize = 25;
const PITCH: f64 = 24.0;
const AXIS: f64 = 280.0;

pub(super) fn draw(report: &Report, column: usize) -> String {
    let mut page = Page::new(&report.title);
    let mut rows = report.ranked();
    rows.truncate(MOST_BARS);
    let greatest = rows.iter().map(|row| row.number(column)).fold(f64::MIN_POSITIVE, f64::max);
    page.text((AXIS - 8.0, TOP + 6.0), r#"text-anchor="end" font-weight="bold""#, &report.columns[0]);
    page.text((AXIS, TOP + 6.0), r#"font-weight="bold""#, &report.columns[column]);
    let mut y = TOP + 16.0;
    for row in rows {
        let length = row.number(column) / greatest * (WIDTH - AXIS - MARGIN - 60.0);
        page.text((AXIS - 8.0, y + 13.0), r#"text-anchor="end""#, &shortened(&row.class, 36));
        page.rect((AXIS, y), (length, PITCH - 6.0), "#2f6fb3");
        page.text((AXIS + length + 6.0, y + 13.0), "", &row.number(column).to_string());
        y += PITCH;
    }
    page.finish(y + MARGIN)
}
