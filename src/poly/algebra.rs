//! Expanding and factoring whole expressions and programs.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::atoms::SortedAtoms;
use super::work::Meter;
use super::{AlgebraError, Factored, Failure, Fraction, Writer};
use crate::expr::{Budget, Expr, Node, NodeId, Program};
use crate::{Limit, LimitError, Limits};

const DEFAULT_BUDGET: u64 = 4_000_000_000;

/// An [`Expr`] or a [`Program`]. No other type can be one.
pub trait Formulas: sealed::Formulas {}

impl Formulas for Expr {}
impl Formulas for Program {}

mod sealed {
    use super::{Expr, Program};

    pub trait Formulas: Sized {
        fn to_program(&self) -> Program;
        fn from_program(program: Program) -> Self;
    }

    impl Formulas for Expr {
        fn to_program(&self) -> Program {
            self.clone().into()
        }

        fn from_program(program: Program) -> Self {
            program.body().clone()
        }
    }

    impl Formulas for Program {
        fn to_program(&self) -> Self {
            self.clone()
        }

        fn from_program(program: Self) -> Self {
            program
        }
    }
}

/// Expands and factors, within a budget. The same input always gives the same result.
///
/// Variables commute, and are ordered by name. A call counts as a variable once its arguments have
/// been expanded or factored in their turn, so `sin(x + x) - sin(2*x)` is 0; nothing else is known
/// about it.
#[derive(Clone, Debug)]
pub struct Algebra {
    steps: u64,
    limits: Limits,
}

impl Default for Algebra {
    fn default() -> Self {
        Self { steps: DEFAULT_BUDGET, limits: Limits::default() }
    }
}

impl Algebra {
    /// With the default budget and limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds the work. A step takes up to about 15 ns, and the default is 4 billion.
    #[must_use]
    pub fn budget(mut self, steps: u64) -> Self {
        self.steps = steps;
        self
    }

    /// Bounds the size of the result.
    #[must_use]
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// Multiplies out. A rational function becomes one quotient of two polynomials, in lowest terms.
    pub fn expand<T: Formulas>(&self, input: &T) -> Result<T, AlgebraError> {
        self.rewrite(input, |body, outputs, budget| {
            let mut atoms = SortedAtoms::new(body);
            let values = Fraction::read_each(body, outputs, &mut atoms, budget)?;
            let mut writer = atoms.into_writer(|writer, value| Ok(writer.fraction(value)))?;
            let roots = values.iter().map(|value| writer.fraction(value)).collect();
            Ok((writer, roots))
        })
    }

    /// Gives a number times powers of polynomials that are irreducible over ℚ, with those that divide
    /// under one line. What is a product already is factored part by part, and never multiplied out.
    pub fn factor<T: Formulas>(&self, input: &T) -> Result<T, AlgebraError> {
        self.rewrite(input, |body, outputs, budget| {
            let products = outputs.iter().map(|&output| Product::new(body, output, budget));
            let products: Vec<Product> = products.collect::<Result<_, _>>()?;
            let mut bases: Vec<NodeId> = products.iter().flat_map(Product::bases).collect();
            bases.sort_unstable();
            bases.dedup();
            let mut atoms = SortedAtoms::new(body);
            let values = Fraction::read_each(body, &bases, &mut atoms, budget)?;
            let values = values.iter().map(|value| Factored::of_fraction(value, budget));
            let values = bases.into_iter().zip(values.collect::<Result<Vec<_>, _>>()?).collect();
            let mut writer = atoms.into_writer(|writer, argument| {
                Ok(writer.factored(&Factored::of_fraction(argument, budget)?))
            })?;
            let roots = products.iter().map(|it| Ok(writer.factored(&it.value(&values, budget)?)));
            let roots = roots.collect::<Result<_, _>>()?;
            Ok((writer, roots))
        })
    }

    fn rewrite<T: Formulas>(
        &self,
        input: &T,
        write: impl FnOnce(&Expr, &[NodeId], &mut Budget) -> Result<(Writer, Vec<NodeId>), Failure>,
    ) -> Result<T, AlgebraError> {
        let program = input.to_program();
        let body = program.body();
        let (Writer { mut builder, .. }, roots) =
            write(body, &program.roots(), &mut Budget::new(self.steps))
                .map_err(|failure| AlgebraError::new(failure, body, self.steps))?;
        builder.check_size(&self.limits)?;
        let result = builder.list(roots).map_or_else(|| body.clone(), |root| builder.finish(root));
        check_numbers(&result, &self.limits)?;
        Ok(T::from_program(program.with_body(result)))
    }
}

/// A result is to be read back under the same limits.
fn check_numbers(result: &Expr, limits: &Limits) -> Result<(), LimitError> {
    result.nodes().iter().try_for_each(|&node| match node {
        Node::Pow(_, exponent) => limits.check(Limit::Exponent, exponent.unsigned_abs()),
        Node::Const(id) => {
            let value = result.constant(id);
            limits.check(Limit::NumberBits, value.numer().bits().max(value.denom().bits()))
        }
        _ => Ok(()),
    })
}

/// A node as a product of powers of sums, calls, variables and numbers, as it is written.
struct Product {
    is_negated: bool,
    powers: Vec<(NodeId, Role)>,
}

#[derive(Clone, Copy, Default)]
struct Role {
    exponent: i64,
    /// Whether it is part of a divisor, even if that cancels.
    divides: bool,
}

impl Product {
    fn new(expr: &Expr, root: NodeId, budget: &mut Budget) -> Result<Self, Failure> {
        let mut product = Self { is_negated: false, powers: Vec::new() };
        // Taking the last node first settles each exponent before it is passed on.
        let mut pending = BTreeMap::from([(root, Role { exponent: 1, divides: false })]);
        while let Some((id, role)) = pending.pop_last() {
            budget.terms(4)?;
            let operands = match expr[id] {
                Node::Mul(a, b) => vec![(a, 1), (b, 1)],
                Node::Div(a, b) => vec![(a, 1), (b, -1)],
                Node::Pow(base, exponent) if exponent != 0 => vec![(base, exponent)],
                Node::Neg(a) => {
                    product.is_negated ^= role.exponent % 2 != 0;
                    vec![(a, 1)]
                }
                _ => {
                    product.powers.push((id, role));
                    continue;
                }
            };
            for (operand, exponent) in operands {
                let own = pending.entry(operand).or_default();
                let total =
                    role.exponent.checked_mul(exponent).and_then(|it| it.checked_add(own.exponent));
                own.exponent = total.ok_or(Failure::DegreeTooHigh)?;
                own.divides |= role.divides || exponent < 0;
            }
        }
        Ok(product)
    }

    fn bases(&self) -> impl Iterator<Item = NodeId> {
        self.powers.iter().map(|power| power.0)
    }

    fn value(
        &self,
        bases: &BTreeMap<NodeId, Factored>,
        budget: &mut Budget,
    ) -> Result<Factored, Failure> {
        let divides_by_zero = |it: &&(NodeId, Role)| it.1.divides && bases[&it.0].number.is_zero();
        if let Some(&(divisor, _)) = self.powers.iter().find(divides_by_zero) {
            return Err(Failure::ZeroDivisor(divisor));
        }
        let powers = self.powers.iter().map(|(base, role)| (&bases[base], role.exponent));
        let Factored { number, powers } = Factored::product(powers, budget)?;
        Ok(Factored { number: if self.is_negated { -number } else { number }, powers })
    }
}
