//! OpenStreetMap's addresses, streets, places, boundaries and points of interest.
//!
//! The file is gone through four times, so that memory holds only the nodes that records need: relations
//! tell which ways matter, and ways which nodes; then come the nodes, and the ways again.

mod object;
mod pbf;
mod records;
mod shapes;
mod streets;
mod xml;

use foldhash::HashMap;
use object::{Kind, Member, Objects, OwnedTags, Tags, borrowed};
use records::{Outline, Records};
use shapes::Positions;
use streets::Streets;
use vicus_schema::Point;

use crate::Result;
use crate::bytes::input::Input;
use crate::bytes::kind;
use crate::output::Output;

struct Relation {
    id: i64,
    tags: OwnedTags,
    members: Vec<Member>,
}

/// The nodes of each way that is in a relation. Those of a way that the file lacks stay empty.
type MemberWays = HashMap<i64, Vec<i64>>;

pub(crate) fn read(input: &Input, out: &mut Output<'_>) -> Result<()> {
    (out.report.format, out.report.form) = ("OpenStreetMap", input.kind.name().into());
    let objects: &mut dyn Objects = match input.kind {
        kind::Kind::OsmPbf => &mut pbf::Pbf::new(input),
        _ => &mut xml::Xml(input),
    };
    let mut records = Records::new(out);
    let relations = read_relations(objects, &mut records)?;
    let members = || relations.iter().flat_map(|relation| &relation.members);
    let mut ways: MemberWays =
        members().filter(|it| it.kind == Kind::Way).map(|it| (it.id, Vec::new())).collect();
    let mut needed: Vec<_> = members().filter(|it| it.kind == Kind::Node).map(|it| it.id).collect();
    let mut has_own_ways = false;
    objects.each(Kind::Way, &mut |way| {
        let is_member = ways.get_mut(&way.id).map(|nodes| *nodes = way.nodes.into()).is_some();
        let is_wanted = records.wants_way(way);
        has_own_ways |= is_wanted;
        if is_member || is_wanted {
            needed.extend(way.nodes);
        }
        Ok(())
    })?;

    let (mut positions, only_areas) = (Positions::for_nodes(needed), records.out.only_areas);
    if !only_areas || !positions.is_empty() {
        objects.each(Kind::Node, &mut |node| {
            positions.offer(node.id, node.at);
            if only_areas || node.tags.0.is_empty() {
                return Ok(());
            }
            records.add(Kind::Node, node.id, node.tags, Outline { at: Some(node.at), ..Outline::default() })
        })?;
    }
    if has_own_ways {
        read_ways(objects, &positions, &mut records)?;
    }
    for relation in &relations {
        let outline = outline_of(relation, &ways, &positions);
        records.add(Kind::Relation, relation.id, Tags(&borrowed(&relation.tags)), outline)?;
    }
    records.finish();
    Ok(())
}

fn read_relations(objects: &mut dyn Objects, records: &mut Records<'_, '_>) -> Result<Vec<Relation>> {
    let mut relations = Vec::new();
    objects.each(Kind::Relation, &mut |relation| {
        match relation.tags.get("type") {
            "associatedStreet" => records.list_houses(relation),
            "multipolygon" | "boundary" if records.wants(relation.tags) => {
                let tags = relation.tags.0.iter().map(|&(key, value)| (key.into(), value.into())).collect();
                relations.push(Relation { id: relation.id, tags, members: relation.members.into() });
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(relations)
}

fn read_ways(objects: &mut dyn Objects, positions: &Positions, records: &mut Records<'_, '_>) -> Result<()> {
    let mut streets = Streets::default();
    objects.each(Kind::Way, &mut |way| {
        if !records.wants_way(way) {
            return Ok(());
        }
        let line = positions.line(way.nodes);
        if way.tags.is_street() && line.0.len() > 1 && !records.out.only_areas {
            let middle = (line[(line.0.len() - 1) / 2] + line[line.0.len() / 2]) / 2.0;
            let municipality = records.out.areas.municipality(Point { lat: middle.y, lon: middle.x });
            streets.add(way.id, way.tags, line.clone(), municipality.unwrap_or_default());
        }
        if !records.wants(way.tags) {
            return Ok(());
        }
        let area = positions.area(&[way.nodes], &[]);
        records.add(Kind::Way, way.id, way.tags, Outline { at: None, area, line })
    })?;
    streets.into_records().try_for_each(|(street, shape)| records.add_street(street, shape))
}

fn outline_of(relation: &Relation, ways: &MemberWays, positions: &Positions) -> Outline {
    let with_role = |kind: Kind, roles: &'static [&str]| {
        relation.members.iter().filter(move |member| member.kind == kind && roles.contains(&&*member.role))
    };
    let rings = |roles| {
        let mut ids: Vec<_> = with_role(Kind::Way, roles).map(|member| member.id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.iter().map(|id| &ways[id][..]).collect::<Vec<_>>()
    };
    let (outer, inner) = (rings(&["outer", "exclave", ""]), rings(&["inner", "enclave"]));
    let mut centres = with_role(Kind::Node, &["label"]).chain(with_role(Kind::Node, &["admin_centre"]));
    let at = centres.find_map(|member| positions.get(member.id));
    Outline { at, area: positions.area(&outer, &inner), line: positions.line(&outer.concat()) }
}
