//! A stream of any length and encoding, as pieces of text that end where lines do.

use std::io::Read;

use encoding_rs::{Decoder, UTF_8};

use crate::io::ReadError;
use crate::io::decode::{HEAD_BYTES, decode_unmarked, sniff, tidied};
use crate::{Limit, Limits};

pub(super) struct Chunks<R> {
    source: R,
    /// For UTF-16. Other encodings are told apart piece by piece.
    decoder: Option<Decoder>,
    /// Read, and not yet handed out.
    pending: Vec<u8>,
    is_exhausted: bool,
}

impl<R: Read> Chunks<R> {
    pub(super) fn new(source: R) -> Result<Self, ReadError> {
        let mut chunks = Self { source, decoder: None, pending: Vec::new(), is_exhausted: false };
        let head = chunks.read_block()?;
        let (encoding, mark) = sniff(&head)?;
        chunks.decoder = encoding
            .filter(|&encoding| encoding != UTF_8)
            .map(|utf16| utf16.new_decoder_without_bom_handling());
        chunks.keep(&head[mark..]);
        Ok(chunks)
    }

    fn read_block(&mut self) -> Result<Vec<u8>, ReadError> {
        let mut block = Vec::with_capacity(HEAD_BYTES);
        self.source.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut block)?;
        self.is_exhausted = block.len() < HEAD_BYTES;
        Ok(block)
    }

    fn keep(&mut self, block: &[u8]) {
        let Some(decoder) = &mut self.decoder else { return self.pending.extend(block) };
        let mut text =
            String::with_capacity(decoder.max_utf8_buffer_length(block.len()).unwrap_or_default());
        // There is room for all of it, and damage shows as a character that is no digit.
        let _ = decoder.decode_to_string(block, &mut text, self.is_exhausted);
        self.pending.extend(text.bytes());
    }

    /// The next whole lines. Empty only at the end.
    pub(super) fn next(&mut self, limits: &Limits) -> Result<String, ReadError> {
        let mut searched = 0;
        let end = loop {
            // A `\r` at the very end may be half of a line end.
            let unsearched = &self.pending[searched..];
            let complete = unsearched.strip_suffix(b"\r").unwrap_or(unsearched);
            match complete.iter().rposition(|byte| b"\n\r".contains(byte)) {
                _ if self.is_exhausted => break self.pending.len(),
                Some(last) => break searched + last + 1,
                None => searched += complete.len(),
            }
            limits.check(Limit::FileBytes, searched as u64)?;
            let block = self.read_block()?;
            self.keep(&block);
        };
        let rest = self.pending.split_off(end);
        decode_unmarked(std::mem::replace(&mut self.pending, rest)).map(tidied)
    }
}
