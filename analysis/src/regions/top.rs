//! The best regions so far, no two of which overlap.

#[derive(Clone, Debug)]
pub(super) struct Scored {
    pub score: f64,
    pub mix: f64,
    pub nodes: Vec<u32>,
}

pub(super) struct Top {
    /// Best first.
    regions: Vec<Scored>,
    size: usize,
    overlap: f64,
}

impl Top {
    pub(super) fn new(size: usize, overlap: f64) -> Self {
        Self { regions: Vec::new(), size, overlap }
    }

    pub(super) fn regions(&self) -> &[Scored] {
        &self.regions
    }

    /// A region enters if it beats the last of a full list and all that it overlaps, which then leave.
    /// `inside` marks its nodes.
    pub(super) fn offer(&mut self, score: f64, mix: f64, nodes: &[u32], inside: &[bool]) {
        if self.regions.get(self.size - 1).is_some_and(|last| score <= last.score) {
            return;
        }
        let overlaps = |listed: &Scored| {
            let shared = listed.nodes.iter().filter(|&&node| inside[node as usize]).count();
            shared > 0 && shared as f64 / listed.nodes.len().min(nodes.len()) as f64 >= self.overlap
        };
        let rank = self.regions.partition_point(|listed| listed.score >= score);
        if !self.regions[..rank].iter().any(overlaps) {
            self.regions.retain(|listed| !overlaps(listed));
            self.regions.insert(rank, Scored { score, mix, nodes: nodes.to_vec() });
            self.regions.truncate(self.size);
        }
    }
}
