//! A whole infix text: definitions such as `t1 = a + b`, and perhaps a formula or an equation.

use super::definitions::Target;
use super::{Parser, Spaces};
use crate::expr::Program;
use crate::io::ReadError;
use crate::io::syntax::Source;
use crate::io::syntax::assembler::{Assembler, Operand};
use crate::io::syntax::ending::{Ending, Goal};
use crate::io::syntax::functions::{Meaning, meaning};
use crate::io::syntax::token::{Gap, Kind};
use crate::io::syntax::vocabulary::Vocabulary;

pub(in crate::io::syntax) fn parse<'a>(
    source: Source<'a>,
    vocabulary: &'a Vocabulary,
    spaces: Spaces,
    goal: Goal,
) -> Result<(Assembler<'a>, Ending), ReadError> {
    let mut parser = Parser::new(source, vocabulary, spaces);
    if parser.lexer.peek(0)?.kind == Kind::End {
        let hint = "write one such as a*(b + c)";
        return Err(source.error(source.start..source.start, "there is no expression", hint));
    }
    let result = parser.statements(goal)?;
    parser.check_scientific_literals()?;
    if let Some(span) =
        parser.definitions.doubled_input.clone().filter(|_| source.dialect.is_compiled())
    {
        let message = "an element of an array and another input would get the same name";
        return Err(source.error(span, message, "`x[1]` is read as `x1`, so rename one of them"));
    }
    let ending = parser.ending(result, goal);
    parser.assembler.guesses.absorb(&parser.lexer.guesses);
    parser.assembler.guesses.absorb(parser.definitions.guesses());
    Ok((parser.assembler, ending))
}

impl<'a> Parser<'a> {
    /// `result` is the last statement, unless that was a definition.
    fn ending(&mut self, result: Option<Ending>, goal: Goal) -> Ending {
        let chosen = &self.source.options.outputs;
        match result {
            Some(Ending::Outputs(result)) if goal == Goal::Program && !chosen.is_empty() => {
                Ending::Outputs(self.definitions.chosen(chosen, result))
            }
            None if goal == Goal::Program && !chosen.is_empty() => {
                Ending::Outputs(self.definitions.chosen(chosen, Vec::new()))
            }
            Some(result) => {
                self.definitions.warn_of_unused();
                result
            }
            None => Ending::Outputs(self.definitions.unused(self.source.declared.results())),
        }
    }

    fn statements(&mut self, goal: Goal) -> Result<Option<Ending>, ReadError> {
        let has_terminators = self.source.content().trim_end().ends_with(';');
        let mut last_target = None;
        let mut is_separated = false;
        loop {
            let result = match self.starts_definition()? {
                true => self.definition(&mut last_target, has_terminators, goal)?,
                false => Some(self.result(is_separated, goal)?),
            };
            let stop = self.lexer.peek(0)?.clone();
            is_separated = matches!(stop.kind, Kind::Semicolon | Kind::Comma | Kind::Stop);
            if is_separated {
                self.lexer.next()?;
                while self.lexer.next_is(&Kind::Semicolon)? {}
            }
            let next = self.lexer.peek(0)?.clone();
            let is_in_line = next.gap < Gap::Line && matches!(stop.kind, Kind::Comma | Kind::Stop);
            match (&next.kind, result) {
                (Kind::End, result) => return Ok(result),
                (Kind::Equals | Kind::Equation | Kind::Update(_), _) => {
                    return Err(self.unexpected(&next));
                }
                // FORM's `_ += …` goes on with a formula that has no name.
                (Kind::Name(name, _), Some(Ending::Outputs(outputs)))
                    if name == "_" && stop.kind == Kind::Semicolon =>
                {
                    let target = Target::plain(Program::UNNAMED, next.span);
                    self.definitions.define(&target, outputs[0].1);
                    last_target = Some(target);
                }
                // After `f = 1,5*x` comes no second statement, but after CasADi's `@1=a, @1*b` one does.
                (_, None)
                    if is_in_line
                        && !self.starts_definition()?
                        && !last_target.as_ref().is_some_and(|it| it.name.starts_with('@')) =>
                {
                    return Err(self.unexpected(&stop));
                }
                (_, None) => {}
                (_, Some(_)) if is_in_line => return Err(self.unexpected(&stop)),
                (_, Some(_)) => {
                    let hint = "join the parts with an operator, or give each a name: `f = …`";
                    return Err(self.error(next.span, "a second expression starts here", hint));
                }
            }
        }
    }

    /// Whether the next line stands alone. A product may run on after `\\`, or in a lone LaTeX formula.
    pub(super) fn starts_statement(&mut self) -> Result<bool, ReadError> {
        let runs_on = self.source.dialect.is_latex() && self.definitions.is_empty();
        let next = self.lexer.peek(0)?;
        let is_operand = next.kind.starts_operand() || next.kind == Kind::Bar;
        Ok((!runs_on && next.gap == Gap::Line && is_operand) || self.starts_definition()?)
    }

    /// A formula, or an equation. `is_separated` if more than a line break parts it from what is above.
    fn result(&mut self, is_separated: bool, goal: Goal) -> Result<Ending, ReadError> {
        let (first, reads) = (self.lexer.peek(0)?.clone(), self.definitions.reads);
        if matches!(&first.kind, Kind::Name(name, _) | Kind::Function(name) if meaning(name) == Some(Meaning::Equation))
            && matches!(self.lexer.peek(1)?.kind, Kind::Open(_))
        {
            return self.equation_call(goal);
        }
        // As in `return out`.
        if let Kind::Name(array, _) = &first.kind
            && self.definitions.has_array(array)
            && matches!(self.lexer.peek(1)?.kind, Kind::End | Kind::Semicolon)
        {
            self.lexer.next()?;
            return Ok(Ending::Outputs(self.definitions.use_elements(array)));
        }
        let value = self.expression(Self::starts_statement)?;
        if goal != Goal::Program
            && (self.lexer.next_is(&Kind::Equals)? || self.lexer.next_is(&Kind::Equation)?)
        {
            return Ok(Ending::Equation([value, self.expression(Self::starts_statement)?]));
        }
        let may_continue = !is_separated && first.kind == Kind::Open(')');
        if may_continue && !self.definitions.is_empty() && self.definitions.reads == reads {
            let hint = "if this line continues the one above, start it with an operator";
            return Err(self.error(first.span, "the result uses none of the definitions", hint));
        }
        Ok(Ending::formula(value))
    }

    /// SymPy's `Eq(a, b)`.
    fn equation_call(&mut self, goal: Goal) -> Result<Ending, ReadError> {
        let (name, opening) = (self.lexer.next()?, self.lexer.next()?);
        let Kind::Open(closing) = opening.kind else { return Err(self.unexpected(&opening)) };
        if goal == Goal::Program {
            let hint = "`pathsum check` takes one equation";
            return Err(self.error(
                name.span,
                "this is an equation, and a formula is needed",
                hint,
            ));
        }
        let left = self.item()?;
        self.expect(&Kind::Comma)?;
        let right = self.item()?;
        self.expect(&Kind::Close(closing))?;
        Ok(Ending::Equation([left, right]))
    }

    /// An expression up to a comma or a closing bracket that is not its own.
    fn item(&mut self) -> Result<Operand, ReadError> {
        self.expression(|parser| Ok(matches!(parser.lexer.peek(0)?.kind, Kind::Close(_))))
    }

    fn expect(&mut self, kind: &Kind<'_>) -> Result<(), ReadError> {
        let token = self.lexer.next()?;
        if token.kind == *kind { Ok(()) } else { Err(self.unexpected(&token)) }
    }

    /// `2e1` is 20, but not where `e1` is a variable.
    fn check_scientific_literals(&self) -> Result<(), ReadError> {
        let is_known = |name: &str| {
            self.assembler.has_variable(name)
                || self.definitions.has_name(name)
                || self.labels.as_ref().is_some_and(|labels| labels.find(name).is_some())
        };
        let Some((span, name)) = self.lexer.scientific.iter().find(|(_, name)| is_known(name))
        else {
            return Ok(());
        };
        let message = format!("this could be a number, or a multiple of the variable `{name}`");
        Err(self.error(
            span.clone(),
            message,
            format!("write `*{name}` for the product, or `*10^…` for the number"),
        ))
    }
}
