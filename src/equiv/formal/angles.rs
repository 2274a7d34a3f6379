//! The trigonometric functions and their inverses.
//!
//! An angle is a point on the unit circle, and a sum of angles is the product of their points as complex
//! numbers. An angle about which nothing is known is ((1 − t²)/(1 + t²), 2t/(1 + t²)) for a letter t.
//! That misses one point of the circle, but a polynomial that vanishes at all others vanishes there too.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use super::lattice::{Count, Family};
use super::linear::Atom;
use super::tower::{Surd, Tower};
use super::translator::Translator;
use crate::equiv::algebra::{Algebra, Halt};
use crate::expr::Function;

/// The cosine and sine of an angle.
type Rotation = [Surd; 2];

/// An atom whose cosine and sine are known in terms of roots.
#[derive(Clone)]
enum Special {
    Pi,
    Arcsine(Surd),
    /// The angle of the point (x, y).
    Direction([Surd; 2]),
}

#[derive(Default)]
pub(super) struct Angles {
    pi: Option<Surd>,
    special: FxHashMap<Atom, Special>,
}

/// Points on the unit circle, as complex numbers.
struct Circle<'a>(&'a mut Tower);

impl Algebra for Circle<'_> {
    type Value = Rotation;

    fn constant(&mut self, value: &BigRational) -> Result<Rotation, Halt> {
        Ok([self.0.constant(value)?, Surd::default()])
    }

    fn neg(&mut self, [x, y]: &Rotation) -> Result<Rotation, Halt> {
        Ok([self.0.neg(x)?, self.0.neg(y)?])
    }

    /// A sum leaves the circle.
    fn add(&mut self, _: &Rotation, _: &Rotation) -> Result<Rotation, Halt> {
        Err(Halt::Undefined)
    }

    fn mul(&mut self, [a, b]: &Rotation, [c, d]: &Rotation) -> Result<Rotation, Halt> {
        let [ac, bd, ad, bc] = [(a, c), (b, d), (a, d), (b, c)].map(|(u, v)| self.0.mul(u, v));
        Ok([self.0.sub(&ac?, &bd?)?, self.0.add(&ad?, &bc?)?])
    }

    fn invert(&mut self, [x, y]: &Rotation) -> Result<Rotation, Halt> {
        Ok([x.clone(), self.0.neg(y)?])
    }
}

impl Translator<'_> {
    pub(super) fn trigonometric(&mut self, function: Function, angle: &Surd) -> Result<Surd, Halt> {
        let mut total = Circle(&mut self.tower).integer(1)?;
        for (atom, coefficient) in self.splitter.split(&mut self.tower, angle)? {
            let rotation = self.rotation(atom, &coefficient)?;
            total = Circle(&mut self.tower).mul(&total, &rotation)?;
        }
        let [cosine, sine] = total;
        match function {
            Function::Cos => Ok(cosine),
            Function::Sin => Ok(sine),
            _ => self.tower.quotient(&sine, &cosine),
        }
    }

    fn rotation(&mut self, atom: Atom, coefficient: &BigRational) -> Result<Rotation, Halt> {
        let multiple = coefficient.is_integer().then(|| coefficient.to_i8()).flatten();
        let generator = match (self.angles.special.get(&atom).cloned(), multiple) {
            (Some(Special::Pi), _) => return self.rotation_by_pi(atom, coefficient),
            (Some(Special::Arcsine(sine)), Some(_)) => [self.complement(&sine)?, sine],
            (Some(Special::Direction([x, y])), Some(_)) => {
                let squares = [self.tower.power(&x, 2)?, self.tower.power(&y, 2)?];
                let square = self.tower.add(&squares[0], &squares[1])?;
                let length = self.square_root(&square)?;
                [self.tower.quotient(&x, &length)?, self.tower.quotient(&y, &length)?]
            }
            _ => return self.free_rotation(atom, coefficient),
        };
        Circle(&mut self.tower).signed_power(&generator, multiple.unwrap_or(0).into())
    }

    fn free_rotation(&mut self, atom: Atom, coefficient: &BigRational) -> Result<Rotation, Halt> {
        let (multiple, generator) = match self.lattice.count(Family::Angle, atom, coefficient) {
            Count::Known(multiple, generator) => (multiple, generator),
            Count::New(multiple, unit) => {
                let tower = &mut self.tower;
                let (t, one) = (tower.letter()?, tower.integer(1)?);
                let square = tower.power(&t, 2)?;
                let [x, y, length] =
                    [tower.sub(&one, &square)?, tower.add(&t, &t)?, tower.add(&one, &square)?];
                let generator = vec![tower.quotient(&x, &length)?, tower.quotient(&y, &length)?];
                self.lattice.add(Family::Angle, atom, unit, generator.clone());
                (multiple, generator)
            }
            Count::TooFine => return Err(Halt::Exhausted),
        };
        let generator = generator.try_into().map_err(|_| Halt::Exhausted)?;
        Circle(&mut self.tower).signed_power(&generator, multiple)
    }

    /// √(1 − value²).
    fn complement(&mut self, value: &Surd) -> Result<Surd, Halt> {
        let (one, square) = (self.tower.integer(1)?, self.tower.power(value, 2)?);
        let rest = self.tower.sub(&one, &square)?;
        self.square_root(&rest)
    }

    /// Multiples of π/120 are written in square roots. Any other is brought within an eighth of a turn of
    /// zero, and is then an angle like any other.
    fn rotation_by_pi(&mut self, pi: Atom, coefficient: &BigRational) -> Result<Rotation, Halt> {
        let steps = coefficient * BigRational::from_integer(120.into());
        if steps.is_integer() {
            return self.exact_rotation(steps.numer().mod_floor(&240.into()).to_i64().unwrap_or(0));
        }
        let right_angles = (coefficient + coefficient).round();
        let rest = coefficient - &right_angles / BigRational::from_integer(2.into());
        let right_angles = right_angles.numer().mod_floor(&4.into()).to_i64().unwrap_or(0);
        let parts = [self.exact_rotation(60 * right_angles)?, self.free_rotation(pi, &rest)?];
        Circle(&mut self.tower).mul(&parts[0], &parts[1])
    }

    /// The rotation by so many 120ths of π, as a product of those by π/8, 2π/3 and 2π/5.
    fn exact_rotation(&mut self, steps: i64) -> Result<Rotation, Halt> {
        // 15a + 80b + 48c ≡ steps (mod 240), by the Chinese remainder theorem.
        let [eighths, thirds, fifths] =
            [(-steps, 16), (2 * steps, 3), (2 * steps, 5)].map(|(n, m)| n.rem_euclid(m));
        let mut total = Circle(&mut self.tower).integer(1)?;
        for (angle, multiple) in [
            (Basic::HalfPi, eighths / 4),
            (Basic::QuarterPi, eighths / 2 % 2),
            (Basic::EighthPi, eighths % 2),
            (Basic::ThirdTurn, thirds),
            (Basic::FifthTurn, fifths),
        ] {
            if !multiple.is_zero() {
                let generator = self.basic_rotation(angle)?;
                let power = Circle(&mut self.tower).signed_power(&generator, multiple)?;
                total = Circle(&mut self.tower).mul(&total, &power)?;
            }
        }
        Ok(total)
    }

    fn basic_rotation(&mut self, angle: Basic) -> Result<Rotation, Halt> {
        // (a + √b)/c.
        let mut surd = |a, b, c| {
            let [a, b, c] = [a, b, c].map(|number| self.tower.integer(number));
            let root = self.square_root(&b?)?;
            let sum = self.tower.add(&a?, &root)?;
            self.tower.quotient(&sum, &c?)
        };
        let cosine = match angle {
            Basic::HalfPi => Surd::default(),
            Basic::QuarterPi => surd(0, 2, 2)?,
            Basic::ThirdTurn => surd(-1, 0, 2)?,
            Basic::FifthTurn => surd(-1, 5, 4)?,
            Basic::EighthPi => {
                let (square, tangent) = (surd(2, 2, 4)?, surd(-1, 2, 1)?);
                let cosine = self.square_root(&square)?;
                return Ok([cosine.clone(), self.tower.mul(&cosine, &tangent)?]);
            }
        };
        Ok([cosine.clone(), self.complement(&cosine)?])
    }

    fn pi_times(&mut self, numerator: i64, denominator: i64) -> Result<Surd, Halt> {
        let pi = match self.angles.pi.clone() {
            Some(pi) => pi,
            None => {
                let pi = self.tower.letter()?;
                self.add_special(&pi, Special::Pi);
                self.angles.pi.insert(pi).clone()
            }
        };
        let factor = self.tower.fraction(numerator, denominator)?;
        self.tower.mul(&factor, &pi)
    }

    fn add_special(&mut self, letter: &Surd, special: Special) {
        let atom = self.splitter.add_atom(&self.tower, letter);
        self.angles.special.insert(atom, special);
    }

    /// `asin`, `acos` or `atan`.
    pub(super) fn arc(&mut self, function: Function, argument: &Surd) -> Result<Surd, Halt> {
        let odd = if function == Function::Atan { Function::Atan } else { Function::Asin };
        let known = self.known_odd(odd, argument)?;
        let angle =
            match known.map_or_else(|| self.table_angle(odd, argument), |it| Ok(Some(it)))? {
                Some(angle) => angle,
                None => {
                    let letter = self.opaque(odd.name(), std::slice::from_ref(argument))?;
                    let special = match odd {
                        Function::Atan => {
                            Special::Direction([self.tower.integer(1)?, argument.clone()])
                        }
                        _ => Special::Arcsine(argument.clone()),
                    };
                    self.add_special(&letter, special);
                    letter
                }
            };
        if function != Function::Acos {
            return Ok(angle);
        }
        let right_angle = self.pi_times(1, 2)?;
        self.tower.sub(&right_angle, &angle)
    }

    /// The multiple of π/12 that has this constant as its sine or tangent, if there is one.
    fn table_angle(&mut self, function: Function, value: &Surd) -> Result<Option<Surd>, Halt> {
        if value.0.iter().any(|(_, coefficient)| self.tower.arena.number(*coefficient).is_none()) {
            return Ok(None);
        }
        for twelfths in if function == Function::Atan { -5..=5 } else { -6..=6 } {
            let [cosine, mut entry] = self.exact_rotation(10 * twelfths)?;
            if function == Function::Atan {
                entry = self.tower.quotient(&entry, &cosine)?;
            }
            if entry == *value {
                return self.pi_times(twelfths, 12).map(Some);
            }
        }
        Ok(None)
    }

    /// `atan2(y, x)`.
    pub(super) fn angle_of_point(&mut self, x: &Surd, y: &Surd) -> Result<Surd, Halt> {
        if self.tower.number(x).is_some_and(|x| x > BigRational::zero()) {
            let slope = self.tower.quotient(y, x)?;
            return self.arc(Function::Atan, &slope);
        }
        let point = [x.clone(), y.clone()];
        if let Some(letter) = self.tower.known_letter("angle of point", &point) {
            return Ok(letter);
        }
        let letter = self.tower.letter_for("angle of point", &point)?;
        self.add_special(&letter, Special::Direction(point));
        Ok(letter)
    }
}

/// The angles from which the exact rotations are made.
#[derive(Clone, Copy)]
enum Basic {
    HalfPi,
    QuarterPi,
    EighthPi,
    ThirdTurn,
    FifthTurn,
}
