//! Dates and times, as literals write them.

use std::fmt;

/// It has a date, a time or both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DateTime {
    pub date: Option<Date>,
    pub time: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    pub year: i64,
    pub month: i64,
    pub day: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time {
    pub hour: i64,
    pub minute: i64,
    pub second: i64,
    pub millisecond: i64,
    /// Minutes ahead of UTC; 0 where the literal names no zone.
    pub zone: i64,
}

/// Takes a number of this many digits, and the separator after it, off the text.
fn take(text: &mut &str, digits: usize) -> Option<i64> {
    let (number, rest) = text.split_at_checked(digits)?;
    *text = rest.strip_prefix([':', '-']).unwrap_or(rest);
    number.parse().ok()
}

impl Date {
    fn parse(mut text: &str) -> Option<Self> {
        let date = Self { year: take(&mut text, 4)?, month: take(&mut text, 2)?, day: take(&mut text, 2)? };
        date.is_valid().then_some(date)
    }

    pub(crate) fn is_valid(self) -> bool {
        (1..=12).contains(&self.month) && (1..=self.days_in(self.month)).contains(&self.day)
    }

    /// Moves by whole cycles of leap years, and then month by month.
    pub(crate) fn plus_days(self, count: i64) -> Self {
        const DAYS_IN_400_YEARS: i64 = 146_097;
        let year = self.year + 400 * (count / DAYS_IN_400_YEARS);
        let mut date = Self { year, day: self.day + count % DAYS_IN_400_YEARS, ..self };
        while date.day < 1 {
            (date.year, date.month) = if date.month == 1 { (date.year - 1, 12) } else { (date.year, date.month - 1) };
            date.day += date.days_in(date.month);
        }
        while !date.is_valid() {
            date.day -= date.days_in(date.month);
            (date.year, date.month) = (date.year + date.month / 12, date.month % 12 + 1);
        }
        date
    }

    pub(crate) fn days_in(self, month: i64) -> i64 {
        match month {
            2 => 28 + i64::from(self.year % 4 == 0 && (self.year % 100 != 0 || self.year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        }
    }

    fn ordinal(self) -> i64 {
        let years = self.year + 399;
        let months: i64 = (1..self.month.min(12)).map(|month| self.days_in(month)).sum();
        years * 365 + years / 4 - years / 100 + years / 400 + months + self.day
    }
}

impl Time {
    fn parse(text: &str) -> Option<Self> {
        let (clock, zone) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
        let (mut clock, fraction) = clock.split_once(['.', ',']).unwrap_or((clock, ""));
        let mut distance = zone.get(1..).unwrap_or_default();
        let minutes = take(&mut distance, 2).unwrap_or(0) * 60 + take(&mut distance, 2).unwrap_or(0);
        let time = Self {
            hour: take(&mut clock, 2)?,
            minute: take(&mut clock, 2)?,
            second: take(&mut clock, 2)?,
            millisecond: format!("{fraction:0<3.3}").parse().ok()?,
            zone: if zone.starts_with('-') { -minutes } else { minutes },
        };
        (time.hour < 24 && time.minute < 60 && time.second < 61).then_some(time)
    }
}

impl DateTime {
    /// Reads the text between the dollar signs.
    pub fn parse(text: &str) -> Option<Self> {
        Some(match text.split_once('T') {
            None => Self { date: Some(Date::parse(text)?), time: None },
            Some(("", time)) => Self { date: None, time: Some(Time::parse(time)?) },
            Some((date, time)) => Self { date: Some(Date::parse(date)?), time: Some(Time::parse(time)?) },
        })
    }

    /// Milliseconds from a fixed moment, which order dates and times across zones.
    pub(crate) fn instant(self) -> i64 {
        let time = |t: Time| ((t.hour * 60 + t.minute - t.zone) * 60 + t.second) * 1000 + t.millisecond;
        self.date.map_or(0, Date::ordinal) * 86_400_000 + self.time.map_or(0, time)
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("$")?;
        if let Some(Date { year, month, day }) = self.date {
            write!(f, "{year:04}-{month:02}-{day:02}")?;
        }
        if let Some(Time { hour, minute, second, millisecond, zone }) = self.time {
            let (sign, distance) = (if zone < 0 { '-' } else { '+' }, zone.abs());
            write!(f, "T{hour:02}:{minute:02}:{second:02}.{millisecond:03}")?;
            write!(f, "{sign}{:02}:{:02}", distance / 60, distance % 60)?;
        }
        f.write_str("$")
    }
}
