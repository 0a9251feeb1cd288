//! Coordinates: VIEW, WINDOW, PMAP and POINT.

use super::LineShape;
use crate::number::convert::cint;
use crate::pc::up_to;
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// On the screen, or off it.
pub(super) type Pixel = (i32, i32);

/// A point as a statement gives it.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    x: f32,
    y: f32,
    is_step: bool,
}

/// `(x, y)`.
#[inline]
pub fn spot(x: f32, y: f32) -> Spot {
    Spot { x, y, is_step: false }
}

/// `STEP (x, y)`.
#[inline]
pub fn stepped(x: f32, y: f32) -> Spot {
    Spot { x, y, is_step: true }
}

/// Its edges are inside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Area {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Area {
    pub fn between(a: Pixel, b: Pixel) -> Self {
        Self { left: a.0.min(b.0), top: a.1.min(b.1), right: a.0.max(b.0), bottom: a.1.max(b.1) }
    }

    #[inline]
    pub fn contains(self, (x, y): Pixel) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    pub fn within(self, other: Self) -> Option<Self> {
        let (left, top) = (self.left.max(other.left), self.top.max(other.top));
        let (right, bottom) = (self.right.min(other.right), self.bottom.min(other.bottom));
        (left <= right && top <= bottom).then_some(Self { left, top, right, bottom })
    }

    pub fn size(self) -> (usize, usize) {
        (self.right.abs_diff(self.left) as usize + 1, self.bottom.abs_diff(self.top) as usize + 1)
    }
}

/// The program's own coordinates of the viewport's top left corner, and of its bottom right one.
pub(super) type Scale = [(f32, f32); 2];

impl Video {
    /// How many pixels one unit is, across and down.
    pub(super) fn unit(&self) -> (f32, f32) {
        let Some([first, last]) = self.canvas.scale else { return (1.0, 1.0) };
        let (width, height) = self.clip().size();
        ((width - 1) as f32 / (last.0 - first.0), (height - 1) as f32 / (last.1 - first.1))
    }

    /// Where the program's (0, 0) is on the screen.
    fn zero(&self) -> (f32, f32) {
        let (clip, unit) = (self.clip(), self.unit());
        match self.canvas.scale {
            Some([first, _]) => (clip.left as f32 - first.0 * unit.0, clip.top as f32 - first.1 * unit.1),
            None => (self.canvas.origin.0 as f32, self.canvas.origin.1 as f32),
        }
    }

    fn on_screen(&self, spot: Spot) -> Result<(f32, f32)> {
        let (from, unit) = (if spot.is_step { self.canvas.last } else { self.zero() }, self.unit());
        Ok(match self.canvas.scale {
            Some(_) => (from.0 + spot.x * unit.0, from.1 + spot.y * unit.1),
            None => (from.0 + f32::from(cint(spot.x)?), from.1 + f32::from(cint(spot.y)?)),
        })
    }

    /// Makes `spot` the last point referenced.
    pub(super) fn reach(&mut self, spot: Spot) -> Result<Pixel> {
        let place = self.on_screen(spot)?;
        let pixel = rounded(place)?;
        self.canvas.last = place;
        Ok(pixel)
    }

    pub(super) fn centre(&mut self) {
        let Area { left, top, right, bottom } = self.clip();
        self.canvas.last = (((left + right + 1) / 2) as f32, ((top + bottom + 1) / 2) as f32);
    }
}

pub(super) fn rounded((x, y): (f32, f32)) -> Result<Pixel> {
    Ok((cint(x)?.into(), cint(y)?.into()))
}

impl Runtime {
    /// VIEW with no arguments.
    pub fn view_all(&mut self) -> Result {
        self.drawing(|video| {
            (video.canvas.viewport, video.canvas.origin) = (None, (0, 0));
            video.centre();
            Ok(())
        })
    }

    /// VIEW SCREEN, after which coordinates are still the screen's.
    pub fn view_screen(&mut self, first: Spot, second: Spot, fill: Option<i16>, border: Option<i16>) -> Result {
        let [a, b] = [first, second].map(|corner| rounded((corner.x, corner.y)));
        let area = Area::between(a?, b?);
        self.drawing(|video| {
            let is_sound = area.left < area.right && area.top < area.bottom && !first.is_step && !second.is_step;
            require(is_sound && area.within(video.screen_area()) == Some(area), ILLEGAL_FUNCTION_CALL)?;
            (video.canvas.viewport, video.canvas.origin) = (None, (0, 0));
            if fill.is_some() {
                video.fill(area, video.colour(fill));
            }
            if border.is_some() {
                let corners = [(area.left - 1, area.top - 1), (area.right + 1, area.bottom + 1)];
                video.shape(corners, video.colour(border), Some(LineShape::Box), u16::MAX);
            }
            video.canvas.viewport = Some(area);
            video.centre();
            Ok(())
        })
    }

    /// VIEW.
    pub fn view(&mut self, first: Spot, second: Spot, fill: Option<i16>, border: Option<i16>) -> Result {
        self.view_screen(first, second, fill, border)?;
        self.drawing(|video| {
            video.canvas.origin = (video.clip().left, video.clip().top);
            Ok(())
        })
    }

    fn set_scale(&mut self, scale: Option<Scale>) -> Result {
        require(scale.is_none_or(|[a, b]| a.0 != b.0 && a.1 != b.1), ILLEGAL_FUNCTION_CALL)?;
        self.drawing(|video| {
            video.canvas.scale = scale;
            video.centre();
            Ok(())
        })
    }

    /// WINDOW with no arguments.
    pub fn window_off(&mut self) -> Result {
        self.set_scale(None)
    }

    /// WINDOW, in which y grows upwards.
    pub fn window(&mut self, a: Spot, b: Spot) -> Result {
        self.set_scale(Some([(a.x.min(b.x), a.y.max(b.y)), (a.x.max(b.x), a.y.min(b.y))]))
    }

    /// WINDOW SCREEN.
    pub fn window_screen(&mut self, a: Spot, b: Spot) -> Result {
        self.set_scale(Some([(a.x.min(b.x), a.y.min(b.y)), (a.x.max(b.x), a.y.max(b.y))]))
    }

    /// PMAP: 0 and 1 give a pixel's x and y, and 2 and 3 the program's own.
    pub fn pmap(&mut self, value: f32, mapping: i16) -> Result<f32> {
        let mapping = up_to(mapping, 3)?;
        self.drawing(|video| {
            let axis = |(x, y)| if mapping % 2 == 0 { x } else { y };
            let origin = axis((video.canvas.origin.0 as f32, video.canvas.origin.1 as f32));
            let (zero, unit) = (axis(video.zero()) - origin, axis(video.unit()));
            if mapping < 2 {
                cint(zero + value * unit).map(f32::from)
            } else {
                Ok((f32::from(cint(value)?) - zero) / unit)
            }
        })
    }

    /// POINT of one argument: a coordinate of the last point, as in [`Self::pmap`].
    pub fn last_point(&mut self, mapping: i16) -> Result<f32> {
        let mapping = up_to(mapping, 3)?;
        self.drawing(|video| {
            let (last, origin, zero, unit) = (video.canvas.last, video.canvas.origin, video.zero(), video.unit());
            let (x, y) = rounded(last)?;
            Ok([(x - origin.0) as f32, (y - origin.1) as f32, (last.0 - zero.0) / unit.0, (last.1 - zero.1) / unit.1]
                [mapping])
        })
    }

    /// POINT: a pixel's colour, or -1 outside the viewport.
    pub fn point(&mut self, x: f32, y: f32) -> Result<i16> {
        self.drawing(|video| {
            let pixel = Some(rounded(video.on_screen(spot(x, y))?)?).filter(|&pixel| video.clip().contains(pixel));
            Ok(pixel.map_or(-1, |pixel| video.canvas.pixels[video.index(pixel)].into()))
        })
    }
}
