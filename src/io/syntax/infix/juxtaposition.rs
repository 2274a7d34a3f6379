//! Products that are written with no sign, and when they must not be assumed.

use super::{Binding, Parser, Pending, Spaces};
use crate::io::ReadError;
use crate::io::syntax::assembler::{Form, Operand, Operator};
use crate::io::syntax::guesses::Guess;
use crate::io::syntax::host::Dialect;
use crate::io::syntax::token::{Gap, Kind, Token, continues_name, starts_name};

/// Words that stand between operands in programming languages.
const KEYWORDS: [&str; 8] = ["if", "else", "then", "and", "or", "for", "as", "div"];

impl<'a> Parser<'a> {
    /// Multiplies by the operand that `token` starts, if nothing else could be meant.
    pub(super) fn juxtaposed(
        &mut self,
        left: Operand,
        token: Token<'a>,
    ) -> Result<Option<Operand>, ReadError> {
        let left = self.reduce(left, Binding::Sign)?;
        if let Some((message, hint)) = self.objection_to_product(left, &token)? {
            return Err(self.error(token.span, message, hint));
        }
        let span = token.span.clone();
        if token.gap == Gap::Row && self.brackets.is_empty() && !matches!(token.kind, Kind::Open(_))
        {
            self.assembler.guesses.add(Guess::RunsOn, r"\\");
        }
        let continues_argument = self.is_in_bare_argument() && !self.starts_call(&token);
        self.lexer.put_back(token);
        if !continues_argument {
            return self.binary(left, Operator::Mul, span);
        }
        let left = self.reduce(left, Binding::Coefficient)?;
        if let Some((Pending::Applied(head), _)) = self.pending.last()
            && left.form != Form::Literal
        {
            self.assembler.guesses.add(Guess::LongArgument, &head.name);
        }
        self.pending.push((Pending::Coefficient(left), span));
        Ok(None)
    }

    /// The message and the hint, if `token` may not follow `left` as a factor.
    fn objection_to_product(
        &mut self,
        left: Operand,
        token: &Token<'a>,
    ) -> Result<Option<(&'static str, &'static str)>, ReadError> {
        let (dialect, text) = (self.source.dialect, self.source.text);
        let (before, written) = (&text[..token.span.start], &text[token.span.clone()]);
        let is_in_root = matches!(self.top(), Some(Pending::Applied(head)) if head.name == "sqrt");
        let (follower, is_adjacent) = (self.lexer.peek(0)?.clone(), token.gap == Gap::None);
        // SymPy's LaTeX has `2^{x} 3^{y}`.
        let is_base = dialect.is_latex()
            && left.form != Form::Literal
            && follower.kind == Kind::Operator(Operator::Pow);
        let lacks_operator = match token.kind {
            Kind::Number(..) => !is_base,
            Kind::Bar => !dialect.is_latex() && follower.gap > Gap::None,
            _ => token.gap == Gap::Space && KEYWORDS.contains(&written),
        };
        let may_be_cast = dialect == Dialect::LikeC
            && before.trim_end().strip_suffix(')').is_some_and(|it| {
                let outside = it.trim_end_matches(continues_name);
                outside.ends_with('(')
                    && it[outside.len()..].starts_with(starts_name)
                    && !outside[..outside.len() - 1].ends_with(continues_name)
            });
        Ok(Some(if token.gap == Gap::Formula {
            (
                "a second formula starts here",
                "join the parts with an operator, or give each a name: `f = …`",
            )
        } else if may_be_cast {
            (
                "the bracket before this could be a cast or a factor",
                "remove a cast, and write `*` for a product",
            )
        } else if matches!(self.top(), Some(Pending::Binary(_, Operator::Div))) {
            ("this factor could be above or below the `/` before it", "write a/(b*c) or a/b*c")
        } else if is_in_root || (matches!(token.kind, Kind::Open(_)) && self.is_in_bare_argument())
        {
            (
                "this factor could be inside or outside the function before it",
                "put the function's argument in brackets",
            )
        } else if left.form == Form::Literal
            && token.kind == Kind::Fraction
            && self.is_numeric_fraction()?
        {
            ("this could be a mixed number or a product", "put `+` or `\\cdot` before the fraction")
        } else if is_adjacent && written.starts_with('_') {
            ("this subscript cannot be read", "put it straight after its name, as in a_{12}")
        } else if is_adjacent && written == "[" && !dialect.is_latex() && before.ends_with(']') {
            (
                "this index cannot be read",
                "an index is an integer, as in m[0][1]; a product takes `*`",
            )
        } else if lacks_operator
            || token.gap == Gap::Alignment
            || dialect.is_compiled()
            // In Julia, `2^3x` is `2^(3*x)`.
            || (dialect == Dialect::Elementwise && left.form != Form::Literal)
            || (!is_adjacent && self.spaces == Spaces::Separate)
        {
            ("an operator is missing before this", "write `*` for a product, or `^` for a power")
        } else {
            return Ok(None);
        }))
    }

    /// Whether `{1}{2}` comes next, or the like.
    fn is_numeric_fraction(&mut self) -> Result<bool, ReadError> {
        for part in [0, 3] {
            if !matches!(self.lexer.peek(part + 1)?.kind, Kind::Number(..))
                || self.lexer.peek(part + 2)?.kind != Kind::Close('}')
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
