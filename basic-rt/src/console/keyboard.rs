//! Standard input, as lines and as single keys.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, ErrorKind, IsTerminal, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::Duration;

use crate::runtime::Runtime;
use crate::stop::{INPUT_PAST_END, Result};
use crate::text::code_page::CodePage;
use crate::text::string::MAX_LENGTH;

pub(crate) struct Keyboard {
    pub is_terminal: bool,
    input: Input,
    code_page: CodePage,
    /// In the code page, with each line end as one CR, which is what Enter types.
    typed: VecDeque<u8>,
    /// The start of a UTF-8 sequence whose rest has not arrived.
    undecoded: Vec<u8>,
    follows_cr: bool,
    /// Started once a program asks for a key without waiting for one.
    reader: Option<Receiver<Vec<u8>>>,
    pub has_ended: bool,
    #[cfg(feature = "terminal")]
    pub(super) raw_mode: Option<super::keys::RawMode>,
    /// The key that ended a SLEEP, which stays to be read.
    #[cfg(feature = "terminal")]
    pub(super) unread_key: Option<Vec<u8>>,
}

/// A host's input, or with `None` the process's.
#[derive(Default)]
struct Input(Option<BufReader<Box<dyn Read + Send>>>);

impl Input {
    /// Empty at the end of input. Taking one line at most leaves the rest of stdin to the host.
    fn chunk(&mut self, stops_at_line_end: bool) -> Vec<u8> {
        let reader: &mut dyn BufRead = match &mut self.0 {
            Some(own) => own,
            None => &mut std::io::stdin().lock(),
        };
        let chunk = loop {
            match reader.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => {
                    let lines = outcome.unwrap_or_default().split_inclusive(|&byte| stops_at_line_end && byte == b'\n');
                    break { lines }.next().unwrap_or_default().to_vec();
                }
            }
        };
        reader.consume(chunk.len());
        chunk
    }

    fn read_in_background(mut self) -> Receiver<Vec<u8>> {
        let (sender, receiver) = sync_channel(1);
        let forward = move || {
            let chunks = core::iter::repeat_with(|| self.chunk(false)).take_while(|chunk| !chunk.is_empty());
            chunks.map_while(|chunk| sender.send(chunk).ok()).count()
        };
        // Without the thread the channel is closed, which reads as the end of input.
        let _ = std::thread::Builder::new().spawn(forward);
        receiver
    }
}

impl Keyboard {
    pub fn new(input: Option<Box<dyn Read + Send>>, code_page: CodePage) -> Self {
        Self {
            code_page,
            is_terminal: input.is_none() && std::io::stdin().is_terminal(),
            input: Input(input.map(BufReader::new)),
            typed: VecDeque::new(),
            undecoded: Vec::new(),
            follows_cr: false,
            reader: None,
            has_ended: false,
            #[cfg(feature = "terminal")]
            raw_mode: None,
            #[cfg(feature = "terminal")]
            unread_key: None,
        }
    }

    /// Takes in more input, waiting at most `patience` for it.
    pub fn receive(&mut self, patience: Option<Duration>) {
        let chunk = match (patience, &self.reader) {
            (None, None) => self.input.chunk(true),
            (None, Some(reader)) => reader.recv().unwrap_or_default(),
            (Some(patience), _) => match self
                .reader
                .get_or_insert_with(|| std::mem::take(&mut self.input).read_in_background())
                .recv_timeout(patience)
            {
                Ok(chunk) => chunk,
                Err(RecvTimeoutError::Disconnected) => Vec::new(),
                Err(RecvTimeoutError::Timeout) => return,
            },
        };
        self.has_ended = chunk.is_empty();
        self.undecoded.extend(chunk);
        let (usable, is_utf8) = match str::from_utf8(&self.undecoded) {
            Ok(_) => (self.undecoded.len(), true),
            Err(error) if error.error_len().is_none() && !self.has_ended => (error.valid_up_to(), true),
            Err(_) => (self.undecoded.len(), false),
        };
        let bytes: Vec<u8> = self.undecoded.drain(..usable).collect();
        // What is not UTF-8 is taken to be in the code page already.
        for byte in if is_utf8 { self.code_page.encode(&String::from_utf8_lossy(&bytes)) } else { bytes } {
            if !(byte == b'\n' && self.follows_cr) {
                self.typed.push_back(if byte == b'\n' { b'\r' } else { byte });
            }
            self.follows_cr = byte == b'\r';
        }
    }

    /// Gives the terminal back its own line editing and Ctrl-C.
    pub fn release_terminal(&mut self) {
        #[cfg(feature = "terminal")]
        drop(self.raw_mode.take());
    }

    /// A byte that has arrived already.
    pub fn take(&mut self) -> Option<u8> {
        self.typed.pop_front()
    }

    #[cfg(feature = "terminal")]
    pub fn has_read_ahead(&self) -> bool {
        self.reader.is_some()
    }
}

impl Runtime {
    /// Shows the prompt, and saves what the program has written in case it is interrupted.
    pub(crate) fn before_waiting(&mut self) -> Result {
        // A failure shows again where a handler can see it.
        let _ = self.flush_files();
        self.screen.flush()
    }

    /// The next byte of line-by-line input, left unread, or `None` at its end.
    pub(crate) fn peek_typed(&mut self) -> Result<Option<u8>> {
        #[cfg(feature = "screen")]
        if self.keyboard.typed.is_empty() && self.reads_by_keys() {
            let key = self.wait_for_key()?;
            self.keyboard.typed.extend(key.bytes());
        }
        while self.keyboard.typed.is_empty() && !self.keyboard.has_ended {
            self.keyboard.release_terminal();
            self.before_waiting()?;
            self.keyboard.receive(None);
        }
        Ok(self.keyboard.typed.front().copied())
    }

    pub(crate) fn typed_line(&mut self) -> Result<Vec<u8>> {
        self.peek_typed()?.ok_or(INPUT_PAST_END)?;
        let mut line = Vec::new();
        while line.len() < MAX_LENGTH && self.peek_typed()?.is_some() {
            match self.keyboard.take() {
                Some(b'\r') | None => break,
                Some(byte) => line.push(byte),
            }
        }
        Ok(line)
    }
}
