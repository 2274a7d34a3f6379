//! The e-graph analysis: each class's value at a random point, and its exact value if it is constant.
//!
//! Classes with equal values can merge, which gives equality up to the laws of a field without any
//! rule for them. The value of a call is a hash of its name and its arguments' values, so calls merge
//! when their arguments do. Values only guide the search: its result is checked without them.

use std::hash::BuildHasher;
use std::sync::Arc;

use egg::{Analysis, DidMerge, Id, Language, Symbol, merge_min, merge_option};
use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive, Zero};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Term;
use crate::poly::Matrix;

/// The e-graph that a [`Shortener`](super::Shortener) saturates.
pub type EGraph = egg::EGraph<Term, Facts>;
/// A rewrite on that e-graph, as made by `egg::rewrite!`.
pub type Rewrite = egg::Rewrite<Term, Facts>;

/// The reason recorded when two classes merge because their values agree.
pub(crate) const SAME_VALUE: &str = "same-value";
/// The same, after the name of the rule that wrote one of the two.
pub(crate) const BY_VALUE: &str = ", by value";
/// Ring rules write 0 and 1 in endless ways, and matching those would crowd out all else. A class
/// with more nodes than this keeps only its number.
const MOST_FORMS_OF_A_NUMBER: usize = 8;
/// Arithmetic on constants stops at results of this many bits.
const MAX_CONSTANT_BITS: u64 = 1 << 16;

/// The analysis of an [`EGraph`]. Each class has [`ClassFacts`].
#[derive(Clone, Debug, Default)]
pub struct Facts {
    seed: u64,
    keeps_order: bool,
    /// Present if classes with equal values merge.
    class_with_value: Option<FxHashMap<Matrix, Id>>,
    /// The class of each output of the input.
    pub(crate) roots: Vec<Id>,
    /// Whether extraction leaves out the constants that an `f64` cannot hold.
    pub(crate) keeps_f64_range: bool,
    /// What an explanation calls a merge by value, while a rule is writing terms.
    pub(crate) value_reason: Option<Symbol>,
}

/// What is known of every term in one class.
#[derive(Clone, Debug)]
pub struct ClassFacts {
    /// `None` after a division by zero.
    value: Option<Matrix>,
    constant: Option<Arc<BigRational>>,
    /// Whether every term has a variable in it.
    varies: bool,
}

impl Facts {
    pub(crate) fn new(seed: u64, keeps_order: bool, merges_by_value: bool) -> Self {
        Self {
            seed,
            keeps_order,
            class_with_value: merges_by_value.then(FxHashMap::default),
            ..Self::default()
        }
    }

    /// Whether factors must stay in their order.
    pub(crate) fn keeps_order(&self) -> bool {
        self.keeps_order
    }

    /// Whether a result may have a term of this class in it.
    pub(crate) fn allows(&self, class: &ClassFacts) -> bool {
        !self.keeps_f64_range || class.fits_f64()
    }
}

impl ClassFacts {
    /// The class's value, if arithmetic on constants gives it.
    pub fn constant(&self) -> Option<&BigRational> {
        self.constant.as_deref()
    }

    /// Whether the class is shown not to be zero everywhere, by a point where it is not.
    pub fn is_nonzero(&self) -> bool {
        match self.constant() {
            Some(number) => !number.is_zero(),
            None => self.value.and_then(Matrix::inverse).is_some(),
        }
    }

    /// Its value at the random point.
    pub(crate) fn value(&self) -> Option<Matrix> {
        self.value
    }

    pub(crate) fn varies(&self) -> bool {
        self.varies
    }

    /// Whether the class is no constant that overflows an `f64`, or that is too small for a normal one.
    pub(crate) fn fits_f64(&self) -> bool {
        self.constant().is_none_or(|number| {
            let log2 = number.numer().bits().abs_diff(number.denom().bits());
            log2 < 1000 || number.to_f64().is_some_and(f64::is_normal)
        })
    }

    pub(crate) fn is_defined(&self) -> bool {
        self.value.is_some()
    }

    /// The class's value, if it can be an exponent.
    pub(crate) fn exponent(&self) -> Option<i64> {
        self.constant()
            .filter(|number| number.is_integer())?
            .numer()
            .to_i64()
            .filter(|&exponent| exponent != i64::MIN)
    }
}

fn value_of(egraph: &EGraph, term: &Term) -> Option<Matrix> {
    let value = |id: Id| egraph[id].data.value;
    Some(match *term {
        Term::Var(ref name) => {
            Matrix::of_variable(name, egraph.analysis.seed, egraph.analysis.keeps_order)
        }
        Term::Const(ref number) if number.is_integer() => Matrix::of_number(number),
        // A fraction whose denominator the prime divides has no value.
        Term::Const(ref number) => {
            Matrix::of_number(&number.denom().clone().into()).inverse()?;
            Matrix::of_number(number)
        }
        Term::Neg(a) => value(a)?.negated(),
        Term::Add([a, b]) => value(a)?.plus(value(b)?),
        Term::Sub([a, b]) => value(a)?.plus(value(b)?.negated()),
        Term::Mul([a, b]) => value(a)?.times(value(b)?),
        Term::Div([a, b]) => value(a)?.times(value(b)?.inverse()?),
        Term::Pow([base, exponent]) => value(base)?.pow(egraph[exponent].data.exponent()?)?,
        Term::Call(ref call) => {
            let Facts { seed, keeps_order, .. } = egraph.analysis;
            let arguments: Option<Vec<Matrix>> =
                term.children().iter().map(|&id| value(id)).collect();
            let hash = FxBuildHasher.hash_one((seed, call.function(), arguments?));
            Matrix::of_variable(call.name(), hash, keeps_order)
        }
    })
}

fn constant_of(egraph: &EGraph, term: &Term) -> Option<Arc<BigRational>> {
    let bits = |number: &BigRational| number.numer().bits() + number.denom().bits();
    let constant =
        |id: Id| egraph[id].data.constant().filter(|number| bits(number) <= MAX_CONSTANT_BITS);
    Some(Arc::new(match *term {
        Term::Var(_) | Term::Call(_) => return None,
        Term::Const(ref number) => return Some(Arc::clone(number)),
        Term::Neg(a) => -constant(a)?.clone(),
        Term::Add([a, b]) => constant(a)? + constant(b)?,
        Term::Sub([a, b]) => constant(a)? - constant(b)?,
        Term::Mul([a, b]) => constant(a)? * constant(b)?,
        Term::Div([a, b]) => constant(a)? / constant(b).filter(|divisor| !divisor.is_zero())?,
        Term::Pow([base, exponent]) => {
            let (base, exponent) = (constant(base)?, egraph[exponent].data.exponent()?);
            let fits = bits(base).saturating_mul(exponent.unsigned_abs()) <= MAX_CONSTANT_BITS;
            (fits && (exponent >= 0 || !base.is_zero())).then(|| Pow::pow(base, exponent))?
        }
    }))
}

impl Analysis<Term> for Facts {
    type Data = ClassFacts;

    fn make(egraph: &mut EGraph, term: &Term, _: Id) -> ClassFacts {
        let varies = matches!(term, Term::Var(_)) || term.any(|child| egraph[child].data.varies);
        ClassFacts { value: value_of(egraph, term), constant: constant_of(egraph, term), varies }
    }

    /// The two values differ after a rule about calls, and then either will do. They also differ after
    /// an unsound rule, which the final check reports.
    fn merge(&mut self, kept: &mut ClassFacts, other: ClassFacts) -> DidMerge {
        merge_option(&mut kept.value, other.value, |_, _| DidMerge(false, false))
            | merge_option(&mut kept.constant, other.constant, |_, _| DidMerge(false, false))
            | merge_min(&mut kept.varies, other.varies)
    }

    fn modify(egraph: &mut EGraph, id: Id) {
        let class = &mut egraph[id];
        let is_crowded = class.data.constant.is_some() && class.len() > MOST_FORMS_OF_A_NUMBER;
        if is_crowded && class.iter().any(|term| matches!(term, Term::Const(_))) {
            class.nodes.retain(|term| matches!(term, Term::Const(_) | Term::Neg(_)));
        }
        let Some((value, classes)) =
            egraph[id].data.value.zip(egraph.analysis.class_with_value.as_mut())
        else {
            return;
        };
        let twin = *classes.entry(value).or_insert(id);
        if egraph.find(twin) != egraph.find(id) {
            let reason = egraph.analysis.value_reason.unwrap_or_else(|| SAME_VALUE.into());
            egraph.union_trusted(id, twin, reason);
        }
    }
}
