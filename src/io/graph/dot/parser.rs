//! The statements of DOT, with the open subgraphs on an explicit stack.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Keyword, Kind, Lexer, Token};
use super::statements::{Attributes, Graph, Id};
use crate::expr::VarId;
use crate::io::error::abridged;
use crate::io::graph::Edges;
use crate::io::{ReadError, Span};

/// A named subgraph may be opened again, and then keeps its vertices and defaults.
#[derive(Default)]
struct Subgraph<'a> {
    defaults: Attributes<'a>,
    members: Vec<VarId>,
    /// Stretches of the mentions that are not yet among `members`.
    unmerged: Vec<Range<usize>>,
}

/// One side of an arrow.
enum End {
    Mentions(Range<usize>),
    Subgraph(usize),
}

/// An open pair of braces.
struct Block<'a> {
    subgraph: usize,
    brace: Span,
    first_mention: usize,
    /// The subgraph's own defaults over those that it inherits.
    defaults: Attributes<'a>,
    /// The statement that the block interrupts.
    outer_chain: Vec<End>,
}

struct Parser<'a, 'e> {
    edges: &'e mut Edges<'a>,
    lexer: Lexer<'a>,
    token: Token<'a>,
    is_strict: bool,
    /// Its edges wait here, since a later statement may give one more attributes.
    graph: Graph<'a>,
    /// Every mention of a vertex in order, so that a subgraph's vertices are a stretch of it.
    mentions: Vec<VarId>,
    subgraphs: Vec<Subgraph<'a>>,
    /// By the enclosing subgraph and the name.
    named: FxHashMap<(usize, Cow<'a, str>), usize>,
    block: Block<'a>,
    outer_blocks: Vec<Block<'a>>,
    /// The ends so far of the statement being read.
    chain: Vec<End>,
    /// Positions of the edges that a later statement can name again.
    identified: FxHashMap<(VarId, VarId, Cow<'a, str>), usize>,
    pairs_joined: u64,
}

pub(in crate::io::graph) fn read(edges: &mut Edges<'_>) -> Result<(), ReadError> {
    let mut lexer = Lexer::new(edges.text);
    let mut parser = Parser {
        token: lexer.next()?,
        edges,
        lexer,
        is_strict: false,
        graph: Graph::default(),
        mentions: Vec::new(),
        subgraphs: vec![Subgraph::default()],
        named: FxHashMap::default(),
        block: Block {
            subgraph: 0,
            brace: 0..0,
            first_mention: 0,
            defaults: Attributes::default(),
            outer_chain: Vec::new(),
        },
        outer_blocks: Vec::new(),
        chain: Vec::new(),
        identified: FxHashMap::default(),
        pairs_joined: 0,
    };
    parser.graph()?;
    parser.graph.hand_over(parser.edges)
}

impl<'a> Parser<'a, '_> {
    fn advance(&mut self) -> Result<Token<'a>, ReadError> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn eat(&mut self, kind: &Kind<'_>) -> Result<bool, ReadError> {
        let found = self.token.kind == *kind;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expected(&self, what: &str) -> ReadError {
        let message = match &self.edges.text[self.token.span.clone()] {
            "" => format!("the file ends where {what} must come"),
            found => format!("{what} must come here, not `{}`", abridged(found)),
        };
        self.edges.error(
            self.token.span.clone(),
            message,
            "in DOT, a keyword or a name with signs or spaces needs double quotes",
        )
    }

    fn expect(&mut self, sign: char) -> Result<Span, ReadError> {
        if self.token.kind == Kind::Sign(sign) {
            Ok(self.advance()?.span)
        } else {
            Err(self.expected(&format!("`{sign}`")))
        }
    }

    fn optional_id(&mut self) -> Result<Option<Id<'a>>, ReadError> {
        let Kind::Id { text, is_html } = &mut self.token.kind else { return Ok(None) };
        let (text, is_html) = (std::mem::take(text), *is_html);
        Ok(Some(Id { text, is_html, span: self.advance()?.span }))
    }

    fn id(&mut self, what: &str) -> Result<Id<'a>, ReadError> {
        self.optional_id()?.ok_or_else(|| self.expected(what))
    }

    fn graph(&mut self) -> Result<(), ReadError> {
        self.is_strict = self.eat(&Kind::Keyword(Keyword::Strict))?;
        if self.token.kind == Kind::Keyword(Keyword::Graph) {
            return Err(self
                .edges
                .undirected(self.token.span.clone(), "write `digraph`, and `->` for each edge"));
        }
        if !self.eat(&Kind::Keyword(Keyword::Digraph))? {
            return Err(self.expected("`digraph`"));
        }
        self.graph.name = self.optional_id()?.map(|name| name.text).unwrap_or_default();
        self.block.brace = self.expect('{')?;
        while self.step()? {}
        while self.eat(&Kind::Sign(';'))? {}
        if self.token.kind != Kind::End {
            let hint = "keep one graph in a file, and check that the braces pair up";
            return Err(self.edges.error(
                self.token.span.clone(),
                "the graph has already ended",
                hint,
            ));
        }
        Ok(())
    }

    /// Reads a statement, or as much of one as leads up to the next end of an edge. False after the last brace.
    fn step(&mut self) -> Result<bool, ReadError> {
        let starts_statement = self.chain.is_empty();
        match self.token.kind {
            Kind::Sign('{') | Kind::Keyword(Keyword::Subgraph) => self.open()?,
            Kind::Id { .. } => {
                let first = self.id("a vertex")?;
                if starts_statement && self.eat(&Kind::Sign('='))? {
                    self.id("a value")?;
                } else {
                    let end = self.vertex_list(first)?;
                    self.after_end(end)?;
                }
            }
            _ if !starts_statement => return Err(self.expected("a vertex or a subgraph")),
            Kind::Sign(';') => drop(self.advance()?),
            Kind::Sign('}') => return self.close(),
            Kind::Keyword(kind @ (Keyword::Graph | Keyword::Node | Keyword::Edge)) => {
                self.defaults(kind)?
            }
            Kind::End => {
                return Err(self.edges.error(
                    self.block.brace.clone(),
                    "this brace is never closed",
                    "add the closing brace",
                ));
            }
            _ => return Err(self.expected("a statement")),
        }
        Ok(true)
    }

    fn defaults(&mut self, kind: Keyword) -> Result<(), ReadError> {
        self.advance()?;
        if self.token.kind != Kind::Sign('[') {
            return Err(self.expected("`[`"));
        }
        let given = self.attributes()?;
        if kind == Keyword::Edge {
            for defaults in
                [&mut self.block.defaults, &mut self.subgraphs[self.block.subgraph].defaults]
            {
                *defaults = given.or(defaults).without_key();
            }
        }
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes<'a>, ReadError> {
        let mut attributes = Attributes::default();
        while self.eat(&Kind::Sign('['))? {
            while !self.eat(&Kind::Sign(']'))? {
                let name = self.id("an attribute or `]`")?;
                self.expect('=')?;
                attributes.set(&name.text, self.id("a value")?, self.edges.layout());
                while self.eat(&Kind::Sign(','))? || self.eat(&Kind::Sign(';'))? {}
            }
        }
        Ok(attributes)
    }

    fn vertex_list(&mut self, mut vertex: Id<'a>) -> Result<End, ReadError> {
        let start = self.mentions.len();
        loop {
            self.mentions.push(self.graph.vertices.intern(&vertex.text));
            while self.eat(&Kind::Sign(':'))? {
                self.id("a port")?;
            }
            if !self.eat(&Kind::Sign(','))? {
                return Ok(End::Mentions(start..self.mentions.len()));
            }
            vertex = self.id("a vertex")?;
        }
    }

    fn open(&mut self) -> Result<(), ReadError> {
        let name =
            if self.eat(&Kind::Keyword(Keyword::Subgraph))? { self.optional_id()? } else { None };
        let new = self.subgraphs.len();
        let subgraph = name
            .map_or(new, |name| *self.named.entry((self.block.subgraph, name.text)).or_insert(new));
        if subgraph == new {
            self.subgraphs.push(Subgraph::default());
        }
        let block = Block {
            subgraph,
            brace: self.expect('{')?,
            first_mention: self.mentions.len(),
            defaults: self.subgraphs[subgraph].defaults.or(&self.block.defaults),
            outer_chain: std::mem::take(&mut self.chain),
        };
        self.outer_blocks.push(std::mem::replace(&mut self.block, block));
        Ok(())
    }

    fn close(&mut self) -> Result<bool, ReadError> {
        self.advance()?;
        let Some(outer) = self.outer_blocks.pop() else { return Ok(false) };
        let block = std::mem::replace(&mut self.block, outer);
        if block.first_mention < self.mentions.len() {
            self.subgraphs[block.subgraph].unmerged.push(block.first_mention..self.mentions.len());
        }
        self.chain = block.outer_chain;
        self.after_end(End::Subgraph(block.subgraph))?;
        Ok(true)
    }

    /// Goes on past an arrow, or else ends the statement and makes its edges.
    fn after_end(&mut self, end: End) -> Result<(), ReadError> {
        self.chain.push(end);
        let span = self.token.span.clone();
        if self.token.kind == Kind::Line {
            return Err(self.edges.error(
                span,
                "this edge is undirected",
                "in a digraph, write `->`",
            ));
        }
        if self.eat(&Kind::Arrow)? {
            return Ok(());
        }
        let given = self.attributes()?;
        if let [End::Mentions(range)] = &self.chain[..] {
            let given = Rc::new(given.clone());
            let vertices = self.mentions[range.clone()].iter();
            self.graph.declared.extend(vertices.map(|&vertex| (vertex, Rc::clone(&given))));
        }
        let complete = Rc::new(given.or(&self.block.defaults));
        for pair in std::mem::take(&mut self.chain).windows(2) {
            if pair.iter().any(|end| self.is_empty(end)) {
                continue;
            }
            let (tails, heads) = (self.members(&pair[0]), self.members(&pair[1]));
            self.pairs_joined += tails.len() as u64 * heads.len() as u64;
            self.edges.check_count(self.pairs_joined, span.clone())?;
            for &from in &tails {
                heads.iter().for_each(|&to| self.join(from, to, &given, &complete));
            }
        }
        Ok(())
    }

    fn is_empty(&self, end: &End) -> bool {
        matches!(*end, End::Subgraph(index) if self.subgraphs[index].members.is_empty() && self.subgraphs[index].unmerged.is_empty())
    }

    fn members(&mut self, end: &End) -> Vec<VarId> {
        let subgraph = match end {
            End::Mentions(range) => return self.mentions[range.clone()].to_vec(),
            End::Subgraph(index) => &mut self.subgraphs[*index],
        };
        let mut seen: FxHashSet<VarId> = subgraph.members.iter().copied().collect();
        let mentioned = subgraph.unmerged.drain(..).flat_map(|range| &self.mentions[range]);
        subgraph.members.extend(mentioned.filter(|&&vertex| seen.insert(vertex)));
        subgraph.members.clone()
    }

    /// Adds an edge. In a strict graph, or under the same key, one that is there takes the `given`
    /// attributes. In a strict graph, Graphviz drops a statement with another key.
    fn join(
        &mut self,
        from: VarId,
        to: VarId,
        given: &Attributes<'a>,
        complete: &Rc<Attributes<'a>>,
    ) {
        let new = self.graph.edges.len();
        let key = given.get("key").map(|key| &key.text);
        let identity = if self.is_strict { Some(Cow::Borrowed("")) } else { key.cloned() };
        let position =
            identity.map_or(new, |key| *self.identified.entry((from, to, key)).or_insert(new));
        match self.graph.edges.get_mut(position) {
            Some((.., attributes))
                if key.is_some() && key != attributes.get("key").map(|key| &key.text) => {}
            Some((.., attributes)) => *attributes = Rc::new(given.or(attributes)),
            None => self.graph.edges.push((from, to, Rc::clone(complete))),
        }
    }
}
