//! Collects rejected rows in a CSV file that imports once they are mended.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Seek, Write};
use std::sync::Arc;

use tempfile::NamedTempFile;

use crate::error::Rejection;
use crate::{Destination, Result, spreadsheet_text};

const OWN_COLUMNS: [&str; 3] = ["rejected_file", "rejected_line", "rejected_because"];

pub(crate) fn is_own_column(header: &str) -> bool {
    OWN_COLUMNS.contains(&header)
}

/// The header is every file's columns, so it is known only at the end. Rows wait in a temporary file.
pub(crate) struct Rejects {
    destination: Destination,
    header: Vec<String>,
    /// The last row's header, and where each of its columns is in ours.
    places: (Arc<[String]>, Vec<usize>),
    waiting: BufWriter<File>,
}

impl Rejects {
    pub(crate) fn new(destination: Destination) -> Result<Self> {
        // Made beside the target, so that a wrong folder fails before the import and not after it.
        let waiting = BufWriter::new(destination.draft().map(NamedTempFile::into_file)?);
        Ok(Self {
            destination,
            header: OWN_COLUMNS.map(String::from).into(),
            places: Default::default(),
            waiting,
        })
    }

    pub(crate) fn add(&mut self, rejection: &Rejection) -> Result<()> {
        if self.places.0 != rejection.header {
            let mut places = Vec::new();
            for name in rejection.header.iter() {
                let free =
                    (0..self.header.len()).find(|at| self.header[*at] == *name && !places.contains(at));
                places.push(free.unwrap_or_else(|| {
                    self.header.push(name.clone());
                    self.header.len() - 1
                }));
            }
            self.places = (rejection.header.clone(), places);
        }
        let mut cells = vec![String::new(); self.header.len()];
        for (place, cell) in self.places.1.iter().zip(&rejection.cells) {
            cells[*place].clone_from(cell);
        }
        let Rejection { origin, fault, .. } = rejection;
        cells.splice(..3, [origin.file.to_string(), origin.line.to_string(), fault.to_string()]);
        let extra = rejection.cells.get(rejection.header.len()..).unwrap_or_default();
        serde_json::to_writer(&mut self.waiting, &(cells, extra))
            .map_err(|cause| self.destination.error(cause.into()))
    }

    pub(crate) fn save(mut self) -> Result<()> {
        self.destination.clone().write(|out| self.write(out))
    }

    fn write(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.waiting.flush()?;
        self.waiting.rewind()?;
        let mut out = csv::WriterBuilder::new().flexible(true).from_writer(out);
        let mut write =
            |cells: &[String]| out.write_record(cells.iter().map(|cell| spreadsheet_text(cell).into_owned()));
        write(&self.header)?;
        for row in serde_json::Deserializer::from_reader(BufReader::new(self.waiting.get_ref())).into_iter() {
            let (mut cells, extra): (Vec<String>, Vec<String>) = row?;
            cells.resize(self.header.len(), String::new());
            cells.extend(extra);
            write(&cells)?;
        }
        out.flush()
    }
}
