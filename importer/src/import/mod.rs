//! One import: files are read on one thread while the index takes their records on another.

mod pipeline;
mod rules;

use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::thread;

use pipeline::{Plan, Tally};
use rules::StoredRules;
use vicus_config::Settings;
use vicus_index::{Index, Origin, Outcome, Reader, Writer};
use vicus_schema::{Placetype, Record};

use crate::boundaries::Layers;
use crate::{FileReport, ReadOptions, Result};

const BATCHES_IN_FLIGHT: usize = 4;

/// What becomes of the records that the index holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// They stay, unless a new record has the same gid.
    #[default]
    Add,
    /// Those of the sources in the files go.
    Replace,
    /// All go.
    Rebuild,
}

#[derive(Clone, Debug, Default)]
pub struct Import {
    pub paths: Vec<PathBuf>,
    pub read: ReadOptions,
    pub mode: Mode,
    /// Files of polygons to import first, each with the layer of those that name none.
    pub boundaries: Vec<(Option<Placetype>, PathBuf)>,
    /// Where to save rejected rows.
    pub rejects: Option<PathBuf>,
    /// Whether a rejected row, or a record left without its parents, calls the import off.
    pub strict: bool,
}

pub enum Event<'a> {
    Progress {
        bytes: u64,
        total_bytes: u64,
        records: u64,
    },
    Warning(String),
    /// A file has been read to its end.
    File(&'a FileReport),
    /// In a dry run, each record.
    Record(&'a Record),
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// The records handed to the index.
    pub records: u64,
    pub rejected: u64,
    pub blacklisted: u64,
    pub outcome: Outcome,
}

type Batch = Vec<(Record, Origin)>;
type Listener<'a> = &'a mut (dyn FnMut(Event<'_>) + Send);

impl Import {
    /// Imports the files as one change. After a fault in a file, the index is as it was.
    pub fn run(&self, settings: &Settings, index: &dyn Index, listener: Listener<'_>) -> Result<Summary> {
        let boundary_options = self.boundary_options();
        let plan = Plan::new(self, settings, &boundary_options)?;
        if index.is_remote() && self.mode != Mode::Rebuild {
            // A node shows records as they come and cannot undo them, so find any fatal fault first.
            plan.check(existing(index)?.as_deref(), listener)?;
        }
        let mut writer = index.writer()?;
        let stored = match self.mode {
            Mode::Rebuild => writer.clear().map(|()| None)?,
            _ => existing(index)?,
        };
        let known = stored.as_deref().map(Layers::of).transpose()?.unwrap_or_default();
        let mut rules = stored.as_deref().map(StoredRules::of).transpose()?.flatten();
        let (sender, batches) = mpsc::sync_channel(BATCHES_IN_FLIGHT);
        let (read, written) = thread::scope(|scope| {
            let reading =
                scope.spawn(|| plan.read(stored.as_deref().map(|it| (it, &known)), Some(sender), listener));
            let written = write(batches, rules.as_mut(), &mut *writer);
            (reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)), written)
        });
        written?;
        let Tally { summary, sources, layers } = read?;
        if let Some(warning) = rules.as_ref().and_then(StoredRules::warning) {
            listener(Event::Warning(warning));
        }
        if self.mode == Mode::Replace {
            sources.iter().try_for_each(|source| writer.delete_source(source))?;
        }
        if layers != known {
            layers.save(&mut *writer)?;
        }
        Ok(Summary { outcome: writer.commit()?, ..summary })
    }

    /// Reads the files as [`run`](Self::run) would, and changes no index.
    pub fn dry_run(&self, settings: &Settings, listener: Listener<'_>) -> Result<Summary> {
        Ok(Plan::new(self, settings, &self.boundary_options())?.read(None, None, listener)?.summary)
    }

    /// The mapping of columns is for the places, so boundaries are read without it.
    fn boundary_options(&self) -> Vec<ReadOptions> {
        let options = |layer: &Option<Placetype>| ReadOptions {
            layer: layer.map(|layer| layer.name().into()),
            only_boundaries: true,
            ..ReadOptions::default()
        };
        self.boundaries.iter().map(|(layer, _)| options(layer)).collect()
    }
}

fn existing(index: &dyn Index) -> Result<Option<Arc<dyn Reader>>> {
    match index.reader() {
        Err(vicus_index::Error::Missing { .. }) => Ok(None),
        reader => Ok(Some(reader?)),
    }
}

/// Dropping `batches` after an error stops the reader too.
fn write(
    batches: mpsc::Receiver<Batch>,
    mut rules: Option<&mut StoredRules<'_>>,
    writer: &mut dyn Writer,
) -> Result<()> {
    for mut batch in batches {
        if let Some(rules) = &mut rules {
            rules.carry_over(&mut batch)?;
        }
        writer.add(batch)?;
    }
    Ok(())
}
