//! Grows the graph one site at a time: the vertices that a new site takes are removed, and
//! each edge that it cuts gets a new one.

use super::mesh::{Doubt, FENCE, Mesh, Side, Vertex};
use crate::hiding::hides;
use crate::site::Site;

/// A site takes about ten steps. Far more mean that the order of insertion suits the sites badly.
const STEPS_PER_SITE: usize = 200;

pub(super) struct Builder {
    pub mesh: Mesh,
    /// Whether each site lies within a larger one.
    pub hidden: Vec<bool>,
    /// The vertices that the last insertion made.
    pub made: Vec<u32>,
    /// Where the next search begins.
    pub start: Side,
    steps_left: usize,
    spare: Vec<u32>,
    taken: Vec<u32>,
    unexplored: Vec<Side>,
    /// Anticlockwise round the new site.
    cut: Vec<Side>,
}

enum Landing {
    Vertex(usize),
    MiddleOf(Side),
    Hidden,
}

impl Builder {
    pub fn new(mesh: Mesh) -> Self {
        let mut hidden = Vec::with_capacity(mesh.sites.capacity());
        hidden.resize(mesh.sites.len(), false);
        Self {
            steps_left: STEPS_PER_SITE * mesh.sites.capacity(),
            mesh,
            hidden,
            start: Side::new(1, 0),
            made: Vec::with_capacity(32),
            spare: Vec::with_capacity(32),
            taken: Vec::with_capacity(32),
            unexplored: Vec::with_capacity(32),
            cut: Vec::with_capacity(32),
        }
    }

    /// Inserts a site that the mesh does not list yet.
    pub fn add(&mut self, site: Site) -> Result<(), Doubt> {
        self.mesh.sites.push(site);
        self.hidden.push(false);
        self.insert(self.mesh.sites.len() - 1)
    }

    pub fn insert(&mut self, index: usize) -> Result<(), Doubt> {
        let site = self.mesh.sites[index];
        self.made.clear();
        self.taken.clear();
        self.cut.clear();
        match self.locate(&site)? {
            Landing::Hidden => {
                self.hidden[index] = true;
                return Ok(());
            }
            Landing::Vertex(vertex) => self.take_from(vertex, &site),
            Landing::MiddleOf(side) => {
                // Copies stand in for the vertices that a site would have taken from either end.
                for end in [side, self.mesh.twin(side)] {
                    let copy = self.allocate(self.mesh.vertices[end.vertex()]);
                    self.mesh.vertices[copy].remove();
                    self.taken.push(copy as u32);
                    self.cut.push(Side::new(copy, end.slot()));
                }
            }
        }
        self.spend(self.taken.len())?;
        self.enclose(index)
    }

    /// Walks round cells towards the one that holds the site's centre, until something gives way.
    #[inline(always)]
    fn locate(&mut self, site: &Site) -> Result<Landing, Doubt> {
        let depth = |other: &Site| (site.centre - other.centre).length() - other.radius;
        let (mut side, mut first) = (self.start, self.start);
        let mut least = depth(self.mesh.site(side));
        loop {
            self.spend(1)?;
            if self.mesh.is_taken_by(side.vertex(), site) {
                return Ok(Landing::Vertex(side.vertex()));
            }
            let across = self.mesh.twin(side.next());
            let neighbour = &self.mesh.sites[self.mesh.flanks(side)[1]];
            let next = depth(neighbour);
            if next < least {
                (least, side) = (next, across.previous());
                first = side;
                if hides(neighbour, site) {
                    self.start = side;
                    return Ok(Landing::Hidden);
                }
                continue;
            }
            side = across.next();
            if side == first {
                return self.land_within(side, site);
            }
        }
    }

    /// Where a site lands that takes no corner of the cell which holds its centre.
    fn land_within(&self, first: Side, site: &Site) -> Result<Landing, Doubt> {
        if hides(self.mesh.site(first), site) {
            return Ok(Landing::Hidden);
        }
        let mut side = first;
        while !self.mesh.edge(side.next()).loses_middle(site) {
            side = self.mesh.next_corner(side);
            if side == first {
                return Err(Doubt);
            }
        }
        Ok(Landing::MiddleOf(side.next()))
    }

    /// Removes all that `site` takes, which is connected, and lists the edges that it cuts.
    #[inline(always)]
    fn take_from(&mut self, first: usize, site: &Site) {
        let mesh = &mut self.mesh;
        mesh.vertices[first].remove();
        self.taken.push(first as u32);
        self.unexplored.extend([2, 1, 0].map(|slot| Side::new(first, slot)));
        let mut rings_a_cell = false;
        while let Some(side) = self.unexplored.pop() {
            let twin = mesh.twin(side);
            if !mesh.is_taken_by(twin.vertex(), site)
                || (!mesh.equal_radii && mesh.edge(side).keeps_middle(site))
            {
                self.cut.push(side);
            } else if mesh.vertices[twin.vertex()].is_removed() {
                rings_a_cell = true;
            } else {
                mesh.vertices[twin.vertex()].remove();
                self.taken.push(twin.vertex() as u32);
                self.unexplored.extend([twin.previous(), twin.next()]);
            }
        }
        if rings_a_cell {
            for index in self.taken.iter().flat_map(|&vertex| mesh.vertices[vertex as usize].sites()) {
                self.hidden[index as usize] |=
                    index as usize >= FENCE && hides(site, &mesh.sites[index as usize]);
            }
        }
    }

    /// Makes the new site's cell, with a corner on each cut edge.
    #[inline(always)]
    fn enclose(&mut self, index: usize) -> Result<(), Doubt> {
        let mut reached = self.mesh.index(self.cut.last().ok_or(Doubt)?.previous());
        for k in 0..self.cut.len() {
            let side = self.cut[k];
            let [from, to] = self.mesh.flanks(side);
            if std::mem::replace(&mut reached, to) != from {
                return Err(Doubt);
            }
            // Read only now: if the edge is cut at both ends, this is the corner made at the other.
            let twin = self.mesh.twin(side);
            let sites = [index as u32, from as u32, to as u32];
            let spot = self.mesh.spot_between(sites);
            let made = self.allocate(Vertex::new(spot, sites, [twin; 3]));
            self.mesh.vertices[twin.vertex()].twins[twin.slot()] = Side::new(made, 0);
            self.made.push(made as u32);
        }
        let mut last = self.made[self.made.len() - 1] as usize;
        for &made in &self.made {
            self.mesh.vertices[last].twins[1] = Side::new(made as usize, 2);
            self.mesh.vertices[made as usize].twins[2] = Side::new(last, 1);
            last = made as usize;
        }
        self.spare.extend(&self.taken);
        self.start = Side::new(last, 0);
        Ok(())
    }

    #[inline(always)]
    fn allocate(&mut self, vertex: Vertex) -> usize {
        if let Some(place) = self.spare.pop() {
            self.mesh.vertices[place as usize] = vertex;
            return place as usize;
        }
        self.mesh.vertices.push(vertex);
        self.mesh.vertices.len() - 1
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize) -> Result<(), Doubt> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Doubt)?;
        Ok(())
    }
}
