//! CIRCLE: a circle of whole pixels, squeezed along one axis.

use core::f32::consts::TAU;

use super::view::Spot;
use crate::number::convert::cint;
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// Lets through a whole turn that was made from a short value of pi.
const MAX_ANGLE: f32 = TAU + 0.001;

impl Video {
    /// How many pixels down are as long as one across, on a screen of 4 by 3.
    pub(super) fn aspect(&self) -> f32 {
        4.0 * self.mode.height as f32 / (3.0 * self.mode.width as f32)
    }
}

/// The pixels of a circle around (0, 0), with y upwards.
fn circle(radius: i32) -> impl Iterator<Item = (i32, i32)> {
    let next = |&(x, y, error): &(i32, i32, i32)| {
        Some(if error < 0 { (x, y + 1, error + 2 * y + 3) } else { (x - 1, y + 1, error + 2 * (y - x) + 5) })
    };
    let eighth = std::iter::successors(Some((radius, 0, 1 - radius)), next).take_while(|&(x, y, _)| y <= x);
    eighth.flat_map(|(x, y, _)| [(x, y), (y, x), (-y, x), (-x, y), (-x, -y), (-y, -x), (y, -x), (x, -y)])
}

impl Runtime {
    /// CIRCLE. A negative angle also draws the radius to that end of the arc.
    pub fn circle(
        &mut self,
        centre: Spot,
        radius: f32,
        colour: Option<i16>,
        start: Option<f32>,
        end: Option<f32>,
        aspect: Option<f32>,
    ) -> Result {
        require([start, end].iter().flatten().all(|angle| angle.abs() <= MAX_ANGLE), ILLEGAL_FUNCTION_CALL)?;
        self.drawing(|video| {
            let (centre, colour) = (video.reach(centre)?, video.colour(colour));
            let radius = i32::from(cint((radius * video.unit().0).abs())?);
            // BASIC kept only the fraction of a ratio below 1, which is what a negative one comes to.
            let aspect = aspect.map_or(video.aspect(), |ratio| if ratio < 0.0 { ratio.rem_euclid(1.0) } else { ratio });
            let (across, down) = if aspect > 1.0 { (aspect.recip(), 1.0) } else { (1.0, aspect) };
            let place = |x: f32, y: f32| (centre.0 + (x * across).round() as i32, centre.1 - (y * down).round() as i32);
            let (from, to) = (start.map_or(0.0, f32::abs), end.map_or(TAU, f32::abs));
            let is_on_arc = |&(x, y): &(i32, i32)| {
                let angle = (y as f32).atan2(x as f32).rem_euclid(TAU);
                if from <= to { (from..=to).contains(&angle) } else { angle >= from || angle <= to }
            };
            let is_whole = start.is_none() && end.is_none();
            for (x, y) in circle(radius).filter(|pixel| is_whole || is_on_arc(pixel)) {
                video.plot(place(x as f32, y as f32), colour);
            }
            for angle in [start, end].into_iter().flatten().filter(|_| !is_whole) {
                // The arc ends on the circle's nearest pixel, so that it meets a radius or another arc.
                let (sine, cosine) = angle.abs().sin_cos();
                let nearness =
                    |&(x, y): &(i32, i32)| (x as f32 * cosine + y as f32 * sine) / (x as f32).hypot(y as f32);
                let (x, y) = circle(radius).max_by(|a, b| nearness(a).total_cmp(&nearness(b))).unwrap_or_default();
                let tip = place(x as f32, y as f32);
                video.line(if angle < 0.0 { centre } else { tip }, tip, colour, &mut { u16::MAX });
            }
            Ok(())
        })
    }
}
