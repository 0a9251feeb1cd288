//! What PRINT #, INPUT # and LINPUT # need of a channel.

use super::channel::{Body, Verb};
use super::codes::{END_OF_FILE, ILLEGAL_FOR_DEVICE, LINE_TOO_LONG};
use super::framing::MAX_RECORD;
use super::seek::Seek;
use crate::runtime::Runtime;
use crate::stop::{INPUT_PAST_END, Result, require};

/// Where PRINT is on a channel's line.
pub(crate) struct TextLine {
    pub column: usize,
    pub margin: Option<usize>,
}

impl Runtime {
    /// Whether the channel stands for the console.
    pub(crate) fn is_terminal_channel(&self, channel: i32) -> bool {
        channel == 0 || self.vax.rms.opened(channel).is_some_and(|channel| matches!(channel.body, Body::Terminal))
    }

    pub(crate) fn text_line(&mut self, channel: i32) -> Result<&mut TextLine> {
        Ok(&mut self.vax.rms.channel(channel)?.line)
    }

    /// Starts a PRINT #, and gives the buffer to add its text to. Failing here leaves the statement safe to repeat.
    pub(crate) fn text_sink(&mut self, channel: i32) -> Result<(&mut TextLine, &mut Vec<u8>)> {
        let channel = self.vax.rms.channel(channel)?;
        channel.require_writing()?;
        channel.leave_record();
        let sink = match &mut channel.body {
            Body::Sequential(file) => file.sink()?,
            Body::Null(discarded) => {
                discarded.clear();
                discarded
            }
            Body::Terminal => return Err(ILLEGAL_FOR_DEVICE),
            #[cfg(feature = "keyed")]
            Body::Keyed(_) => return Err(super::codes::TEXT_FILE_REQUIRED),
        };
        Ok((&mut channel.line, sink))
    }

    /// The next line or record, less its terminator.
    pub(crate) fn read_text_line(&mut self, channel: i32) -> Result<Vec<u8>> {
        let line = if self.is_terminal_channel(channel) {
            self.vax.rms.channel(channel)?.require_reading()?;
            self.line_input(b"").map_err(|stop| if stop == INPUT_PAST_END { END_OF_FILE } else { stop })?.0
        } else {
            self.vax.rms.on(channel, |channel| {
                let line = channel.fetch(&Seek::next(), Verb::Input)?;
                require(line.len() <= MAX_RECORD, LINE_TOO_LONG).map(|()| line.to_vec())
            })?
        };
        self.set_recount(line.len());
        Ok(line)
    }

    pub(crate) fn set_recount(&mut self, count: usize) {
        self.vax.rms.recount = count;
    }
}
