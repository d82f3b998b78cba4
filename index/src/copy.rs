//! Copies an index record by record, so that the two may be on different back ends.

use std::ops::ControlFlow;

use crate::{Filter, Index, Origin, Reader, Result};

const BATCH_RECORDS: usize = 1024;

/// Replaces all that `target` holds with the source's records and notes, in one step. Returns the number
/// of records.
pub fn copy(source: &dyn Reader, target: &dyn Index) -> Result<u64> {
    let mut writer = target.writer()?;
    writer.clear()?;
    let (mut batch, mut count, mut outcome) = (Vec::new(), 0, Ok(()));
    source.scan(&Filter::default(), &mut |record| {
        count += 1;
        batch.push((record, Origin::default()));
        if batch.len() == BATCH_RECORDS {
            outcome = writer.add(std::mem::take(&mut batch));
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome?;
    writer.add(batch)?;
    source.notes()?.into_iter().try_for_each(|(name, text)| writer.set_note(&name, Some(text)))?;
    writer.commit().map(|_| count)
}
