//! Reading names in the light of a graph's labels.

use crate::expr::Names;
use crate::io::number::is_digits;
use crate::io::syntax::latex;
use crate::io::syntax::token::starts_name;

/// The labels of the graph beside an expression.
pub(in crate::io::syntax) struct Labels<'a> {
    names: &'a Names,
    /// The most bytes that any spelling of a label has.
    longest: usize,
}

/// The ways to read a name as a product of labels.
pub(in crate::io::syntax) enum Split<'a> {
    None,
    One(Vec<&'a str>),
    Several,
}

impl<'a> Labels<'a> {
    pub(in crate::io::syntax) fn new(names: &'a Names) -> Self {
        Self { names, longest: names.iter().map(str::len).max().unwrap_or(0) + 1 }
    }

    pub(in crate::io::syntax) fn find(&self, name: &str) -> Option<&'a str> {
        self.names.find(name).map(|id| self.names.name(id))
    }

    /// The label that is this name, or else another spelling of it: `a1` for `a_1`, `alpha` for `α`.
    fn respelled(&self, name: &str) -> Option<&'a str> {
        let without_underscore = || {
            let (stem, index) = name.rsplit_once('_')?;
            let is_subscript = is_digits(index) && stem.ends_with(char::is_alphabetic);
            is_subscript.then(|| self.find(&[stem, index].concat()))?
        };
        let in_latin = || {
            let mut rest = name.chars();
            self.find(&[latex::spelled(rest.next()?)?, rest.as_str()].concat())
        };
        self.find(name).or_else(without_underscore).or_else(in_latin)
    }

    pub(in crate::io::syntax) fn split(&self, name: &str) -> Split<'a> {
        if let Some(label) = self.respelled(name) {
            return Split::One(vec![label]);
        }
        // For each prefix: how many ways it splits, and where the last label of one of them starts.
        let mut prefixes = vec![(0u8, 0, ""); name.len() + 1];
        prefixes[0].0 = 1;
        for (start, _) in name.char_indices().filter(|&(_, c)| starts_name(c)) {
            let ways = prefixes[start].0;
            for end in (start + 1..=name.len()).take(if ways == 0 { 0 } else { self.longest }) {
                if let Some(label) = name.get(start..end).and_then(|part| self.respelled(part)) {
                    prefixes[end] = (prefixes[end].0.saturating_add(ways), start, label);
                }
            }
        }
        match prefixes[name.len()].0 {
            0 => Split::None,
            1 => {
                let ends = std::iter::successors(Some(name.len()), |&end| {
                    Some(prefixes[end].1).filter(|&start| start > 0)
                });
                let mut labels: Vec<_> = ends.map(|end| prefixes[end].2).collect();
                labels.reverse();
                Split::One(labels)
            }
            _ => Split::Several,
        }
    }
}
