//! The units in which angles and exponents are counted.
//!
//! `sin(x/2)` and `sin(x/3)` are related only if both are written in the angle `x/6`, but the second may
//! not have been seen when the first is translated. So a pass notes the units that it would have liked,
//! and the next one starts with them. Any choice of units is sound: a poor one only misses identities.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use rustc_hash::FxHashMap;

use super::linear::Atom;
use super::tower::Surd;
use crate::expr::NodeId;

/// What is made of the multiples of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Family {
    /// Their cosines and sines.
    Angle,
    /// Their exponentials.
    Exponent,
    /// The same, where the atom is a logarithm. The unit is 1/n, for a root of degree n.
    Root,
}

impl Family {
    /// The most units in one coefficient, or in 1 for a root. It is the degree of a polynomial that a
    /// proof may have to expand, except for an exponential, whose powers are single terms.
    fn largest_multiple(self) -> i64 {
        match self {
            Self::Angle => 256,
            Self::Exponent => 1 << 40,
            Self::Root => 1 << 16,
        }
    }
}

/// Where an atom was first met: the call, and how many were first met there before it.
type Origin = (NodeId, usize);

/// The units that earlier passes asked for.
pub(super) type Units = FxHashMap<Origin, BigRational>;

/// What is known of the coefficients of one atom.
struct Scale {
    origin: Origin,
    /// The unit that would serve every coefficient so far, and the largest of those.
    finest: BigRational,
    largest: BigRational,
    /// Each unit in use, with what the family makes of it.
    generators: Vec<(BigRational, Vec<Surd>)>,
}

pub(super) struct Lattice {
    units: Units,
    wants_finer_units: bool,
    next_origin: Origin,
    atoms: FxHashMap<(Family, Atom), Scale>,
}

/// How a coefficient is to be counted.
pub(super) enum Count {
    /// So many times the unit that has this generator.
    Known(i64, Vec<Surd>),
    /// So many times a new unit, whose generator is to be given to [`Lattice::add`].
    New(i64, BigRational),
    /// No unit will do.
    TooFine,
}

impl Lattice {
    pub(super) fn new(units: Units) -> Self {
        let next_origin = (NodeId::new(0), 0);
        Self { units, wants_finer_units: false, next_origin, atoms: FxHashMap::default() }
    }

    pub(super) fn enter(&mut self, call: NodeId) {
        self.next_origin = (call, 0);
    }

    pub(super) fn wants_finer_units(&self) -> bool {
        self.wants_finer_units
    }

    pub(super) fn into_units(self) -> Units {
        self.units
    }

    /// The coefficient must not be zero.
    pub(super) fn count(&mut self, family: Family, atom: Atom, coefficient: &BigRational) -> Count {
        let multiple = |of: &BigRational, unit: &BigRational| {
            let multiple = Some(of / unit).filter(BigRational::is_integer)?.to_i64()?;
            (multiple.unsigned_abs() <= family.largest_multiple().unsigned_abs())
                .then_some(multiple)
        };
        let own_unit = match family {
            Family::Root => gcd(coefficient, &BigRational::one()),
            Family::Angle | Family::Exponent => coefficient.abs(),
        };
        let span = if family == Family::Root {
            coefficient.abs().max(BigRational::one())
        } else {
            own_unit.clone()
        };
        if multiple(&span, &own_unit).is_none() {
            return Count::TooFine;
        }
        let known = self.atoms.entry((family, atom)).or_insert_with(|| {
            self.next_origin.1 += 1;
            let asked = self.units.get(&self.next_origin).map(|asked| gcd(asked, &own_unit));
            let finest =
                asked.filter(|unit| multiple(&span, unit).is_some()).unwrap_or(own_unit.clone());
            Scale {
                origin: self.next_origin,
                finest,
                largest: span.clone(),
                generators: Vec::new(),
            }
        });
        let (finest, largest) = (gcd(&known.finest, &own_unit), span.max(known.largest.clone()));
        let is_served = multiple(&largest, &finest).is_some();
        if is_served {
            if finest != known.finest {
                self.units.insert(known.origin, finest.clone());
                self.wants_finer_units = true;
            }
            (known.finest, known.largest) = (finest, largest);
        }
        let mut generators = known.generators.iter();
        let found = generators
            .find_map(|(unit, generator)| Some((multiple(coefficient, unit)?, generator)));
        let unit = if is_served { known.finest.clone() } else { own_unit };
        match (found, multiple(coefficient, &unit)) {
            (Some((multiple, generator)), _) => Count::Known(multiple, generator.clone()),
            (None, Some(multiple)) => Count::New(multiple, unit),
            (None, None) => Count::TooFine,
        }
    }

    pub(super) fn add(
        &mut self,
        family: Family,
        atom: Atom,
        unit: BigRational,
        generator: Vec<Surd>,
    ) {
        if let Some(known) = self.atoms.get_mut(&(family, atom)) {
            known.generators.push((unit, generator));
        }
    }
}

fn gcd(left: &BigRational, right: &BigRational) -> BigRational {
    BigRational::new(left.numer().gcd(right.numer()), left.denom().lcm(right.denom()))
}
