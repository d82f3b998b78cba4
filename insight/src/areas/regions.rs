use serde_json::{Map, json};
use vicus_analysis::keywords::frequencies;
use vicus_analysis::regions::{self, Goal, Parameters};

use crate::output::{Row, area, counted};
use crate::{CountUnder, Error, PlaceList, Report, Result};

/// The top regions among the places that have a category.
pub fn regions(places: &PlaceList, under: CountUnder, parameters: &Parameters) -> Result<Report> {
    let (typed, types): (Vec<u32>, Vec<u32>) =
        places.all().filter_map(|place| Some((place, places.counted(place, under).next()?))).unzip();
    if typed.is_empty() {
        return Err(Error::NoCategories { places: places.len() });
    }
    let points: Vec<_> = typed.iter().map(|&place| places.point(place)).collect();
    let found = regions::regions(&points, &types, parameters)?;

    let (eps_m, type_count) = (found.eps_m, frequencies(types.iter().copied()).len());
    let noun = if parameters.goal == Goal::Mixed { "mixed region" } else { "uniform region" };
    let title = format!(
        "{} among {} of {} (eps {eps_m} m)",
        counted(found.top.len(), noun),
        counted(points.len(), "place"),
        counted(type_count, "type")
    );
    let summary =
        json!({"places": points.len(), "types": type_count, "eps_m": eps_m, "finished": found.finished});
    let mut report =
        Report::new(title, &["rank", "score", "mix", "size", "places", "types", "contents"], summary);
    report.details = 1;
    let notes = [
        (
            found.top.is_empty(),
            "Every start has more neighbours than a region may hold: use a smaller eps, a larger max size or a grid.",
        ),
        (
            type_count == 1,
            "All the places are of one type, so no region is mixed and every region is uniform.",
        ),
        (!found.finished, "The search used up its budget: more steps or time may find better regions."),
    ];
    report.notes.extend(notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned()));
    for (rank, region) in (1_usize..).zip(found.top) {
        let counts = frequencies(region.places.iter().map(|&at| types[at as usize]));
        let counts: Map<_, _> = counts
            .into_iter()
            .map(|(kind, count)| (places.category_name(kind).to_owned(), count.into()))
            .collect();
        let ids = region.places.iter().map(|&at| places.id(typed[at as usize])).collect();
        report.rows.push(Row {
            values: vec![
                rank.into(),
                region.score.into(),
                region.mix.into(),
                region.size.into(),
                region.places.len().into(),
                counts.into(),
                ids,
            ],
            shape: Some(area(region.shape)),
            class: format!("{rank}. score {:.3}, {}", region.score, counted(region.places.len(), "place")),
        });
    }
    Ok(report)
}
