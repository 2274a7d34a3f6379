//! Carries out a listing in Intel's syntax, by the meanings in Intel's manual. It panics at an
//! unknown instruction, a stray access, or a breach of the calling convention.

use std::collections::HashMap;

use crate::eval::batch::native::executable::helper;

type Vector = [u64; 8];

const CALLEE_SAVED: [&str; 6] = ["rbx", "rbp", "r12", "r13", "r14", "r15"];
/// Each mapping starts at a multiple of this, so that none adjoins another.
const SPACING: u64 = 1 << 32;

pub(super) struct Machine {
    lanes: usize,
    /// Words, and whether they may be written.
    mappings: Vec<(Vec<u64>, bool)>,
    /// General and mask registers.
    scalars: HashMap<String, u64>,
    vectors: HashMap<String, Vector>,
    stack: Vec<u64>,
}

impl Machine {
    pub(super) fn new(code: &[u8], lanes: usize) -> Self {
        let words = code.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect();
        let (scalars, vectors) = Default::default();
        Self { lanes, mappings: vec![(words, false)], scalars, vectors, stack: Vec::new() }
    }

    pub(super) fn map(&mut self, words: Vec<u64>, is_writable: bool) -> u64 {
        self.mappings.push((words, is_writable));
        (self.mappings.len() as u64 - 1) * SPACING
    }

    pub(super) fn read(&self, address: u64) -> u64 {
        assert_eq!(address % 8, 0);
        self.mappings[(address / SPACING) as usize].0[(address % SPACING / 8) as usize]
    }

    fn write(&mut self, address: u64, word: u64) {
        let (words, is_writable) = &mut self.mappings[(address / SPACING) as usize];
        assert!(*is_writable && address.is_multiple_of(8));
        words[(address % SPACING / 8) as usize] = word;
    }

    pub(super) fn call(&mut self, listing: &str, arguments: [u64; 3]) -> u64 {
        let lines: Vec<(&str, &str)> =
            listing.lines().filter_map(|it| it.split_once(":\t")).collect();
        let saved = CALLEE_SAVED.into_iter().chain(["rax"]).zip(77..);
        saved
            .clone()
            .chain(["rdi", "rsi", "rdx"].into_iter().zip(arguments))
            .for_each(|(name, value)| self.set(name, value));
        let (mut next, mut jumps) = (0, false);
        loop {
            // An address from the instruction pointer is worked out in a comment.
            let (text, comment) = lines[next].1.split_once('#').unwrap_or((lines[next].1, ""));
            let (name, operands) = text.split_once(' ').unwrap_or((text, ""));
            let operands = operands.trim().split(',').map(|it| match it.split_once("rip+") {
                Some((before, _)) => format!("{before}{}]", comment.trim()),
                None => it.to_owned(),
            });
            let operands: Vec<String> = operands.collect();
            next += 1;
            match (name, &Vec::from_iter(operands.iter().map(String::as_str))[..]) {
                ("ret", _) => break,
                ("endbr64" | "prefetcht0", _) => {}
                ("vzeroupper", _) => self.vectors.clear(),
                ("test", &[a, b]) => jumps = self.scalar(a) & self.scalar(b) != 0,
                ("cmp", &[a, b]) => jumps = self.scalar(a) < self.scalar(b),
                ("jne" | "jb", &[to]) if jumps => {
                    next = lines.iter().position(|it| it.0.trim() == &to[2..]).unwrap()
                }
                ("jne" | "jb", _) => {}
                (name, operands) if name.starts_with('v') => {
                    self.vector_instruction(name, operands)
                }
                (name, operands) => self.scalar_instruction(name, operands),
            }
        }
        assert!(
            self.stack.is_empty() && saved.take(6).all(|(name, value)| self.scalar(name) == value)
        );
        self.scalar("rax")
    }

    fn set(&mut self, name: &str, value: u64) {
        self.scalars.insert(name.replace('e', "r"), value);
    }

    fn address(&self, operand: &str) -> u64 {
        let sum = operand.split(['[', ']']).nth(1).unwrap().replace("*1", "").replace('-', "+-");
        let term = |it: &str| {
            it.strip_prefix('-')
                .map_or_else(|| self.scalar(it), |it| self.scalar(it).wrapping_neg())
        };
        sum.split('+').map(term).fold(0, u64::wrapping_add)
    }

    fn scalar(&self, operand: &str) -> u64 {
        match operand.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).unwrap(),
            None if operand.starts_with("QWORD") => self.read(self.address(operand)),
            None => self.scalars[operand],
        }
    }

    fn scalar_instruction(&mut self, name: &str, operands: &[&str]) {
        let value = match (name, operands) {
            ("push", &[from]) => return self.stack.push(self.scalar(from)),
            ("call", &[to]) => return self.call_helper(to),
            ("pop", _) => self.stack.pop().unwrap(),
            ("mov" | "movabs" | "kmovw", &[_, from]) => self.scalar(from),
            ("lea", &[_, from]) => self.address(from),
            ("add", &[a, b]) => self.scalar(a) + self.scalar(b),
            ("or", &[a, b]) => self.scalar(a) | self.scalar(b),
            ("xor", &[a, b]) => self.scalar(a) ^ self.scalar(b),
            _ => panic!("{name} {operands:?}"),
        };
        self.set(operands[0], value);
    }

    fn call_helper(&mut self, to: &str) {
        assert_eq!(self.scalar(to), helper as *const () as u64);
        assert_eq!(self.stack.len() % 2, 1, "the stack is out of line");
        let [start, lanes, position] = ["rdi", "rsi", "rdx"].map(|it| self.scalar(it));
        let mut frame = [0.0; 16];
        (0..2 * lanes)
            .for_each(|at| frame[at as usize] = f64::from_bits(self.read(start + 8 * at)));
        helper(&mut frame, lanes as usize, position as usize);
        (0..lanes).for_each(|at| self.write(start + 8 * at, frame[at as usize].to_bits()));
        self.scalars.retain(|name, _| CALLEE_SAVED.contains(&name.as_str()));
        self.vectors.clear();
    }

    fn vector(&self, operand: &str) -> Vector {
        assert!(operand.to_lowercase().starts_with(if self.lanes == 4 { "ymm" } else { "zmm" }));
        if !operand.contains("PTR") {
            return self.vectors[operand];
        }
        let start = self.address(operand);
        std::array::from_fn(|lane| self.read(start + 8 * (lane % self.lanes) as u64))
    }

    fn vector_instruction(&mut self, name: &str, operands: &[&str]) {
        let (to, mask) = operands[0].split_once('{').unwrap_or((operands[0], ""));
        let source = |operand: &&str| match operand.as_bytes()[0] {
            b'0' => [self.scalar(operand); 8],
            b'k' => std::array::from_fn(|lane| (self.scalar(operand) >> lane & 1).wrapping_neg()),
            _ => self.vector(operand),
        };
        assert_eq!(mask.is_empty(), name != "vblendmpd");
        let read = if name.starts_with("vf") { operands } else { &operands[1..] };
        let sources: Vec<Vector> = read.iter().chain(&mask.strip_suffix('}')).map(source).collect();
        let result: Vector =
            std::array::from_fn(|at| lane(name, &Vec::from_iter(sources.iter().map(|it| it[at]))));
        if to.starts_with(['k', 'e']) {
            self.set(to, (0..self.lanes).map(|lane| result[lane] >> 63 << lane).sum());
        } else if to.contains("PTR") {
            let start = self.address(to);
            (0..self.lanes).for_each(|lane| self.write(start + 8 * lane as u64, result[lane]));
        } else {
            self.vectors.insert(to.to_owned(), result);
        }
    }
}

fn lane(name: &str, sources: &[u64]) -> u64 {
    let (float, all) =
        (|at: usize| f64::from_bits(sources[at]), |holds| u64::from(holds).wrapping_neg());
    if let Some((kind, digits)) = name.strip_prefix("vf").map(|it| it.split_at(it.len() - 5)) {
        let [a, b, c] = [0, 1, 2].map(|at| float(usize::from(digits.as_bytes()[at] - b'1')));
        let (a, c) = match kind {
            "madd" => (a, c),
            "msub" => (a, -c),
            "nmadd" => (-a, c),
            _ => panic!("{name}"),
        };
        return a.mul_add(b, c).to_bits();
    }
    match (name, sources) {
        ("vmovupd" | "vmovmskpd" | "vpmovm2q" | "vpmovq2m", &[a]) => a,
        ("vsqrtpd", [_]) => float(0).sqrt().to_bits(),
        ("vaddpd", _) => (float(0) + float(1)).to_bits(),
        ("vsubpd", _) => (float(0) - float(1)).to_bits(),
        ("vmulpd", _) => (float(0) * float(1)).to_bits(),
        ("vdivpd", _) => (float(0) / float(1)).to_bits(),
        ("vminpd", &[a, b]) => {
            if float(0) < float(1) {
                a
            } else {
                b
            }
        }
        ("vmaxpd", &[a, b]) => {
            if float(0) > float(1) {
                a
            } else {
                b
            }
        }
        ("vandpd", &[a, b]) => a & b,
        ("vorpd", &[a, b]) => a | b,
        ("vxorpd", &[a, b]) => a ^ b,
        ("vpaddq", &[a, b]) => a.wrapping_add(b),
        ("vpsubq", &[a, b]) => a.wrapping_sub(b),
        ("vpsllq", &[a, places]) => a << places,
        ("vpsrlq", &[a, places]) => a >> places,
        ("vcmpeqpd", _) => all(float(0) == float(1)),
        ("vcmpltpd", _) => all(float(0) < float(1)),
        ("vcmpnlepd", _) => all(float(0).partial_cmp(&float(1)).is_none_or(|it| it.is_gt())),
        ("vcmpunordpd", _) => all(float(0).partial_cmp(&float(1)).is_none()),
        ("vblendvpd" | "vblendmpd", &[a, b, mask]) => {
            if mask >> 63 == 1 {
                b
            } else {
                a
            }
        }
        _ => panic!("{name}"),
    }
}
