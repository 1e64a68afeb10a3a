//! The natives of `DateTime`. The local time zone is UTC.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rascal_light_model::natives::CalendarNative;

use super::Arguments;
use crate::operators::{Computed, Fault};
use crate::{Date, DateTime, Time, Value};

/// Java's calendar is the Julian one until 1582, and a literal has four digits for its year.
const YEARS: RangeInclusive<i64> = 1583..=9999;

const SECOND: i64 = 1000;
const MINUTE: i64 = 60 * SECOND;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

pub(super) fn call(native: CalendarNative, arguments: Arguments) -> Computed {
    use CalendarNative as Native;
    let number = |at| {
        let number = i32::try_from(arguments.int(at)?.saturated());
        number.map(i64::from).map_err(|_| Fault::Unsupported("a part of a date beyond 32 bits".into()))
    };
    let moment = |at| arguments.read(at, |value| if let Value::DateTime(it) = value { Some(**it) } else { None });
    let date = |at| moment(at)?.date.ok_or_else(|| Fault::java("UnsupportedOperationException", "it has no date"));
    let time = |at| moment(at)?.time.ok_or_else(|| Fault::java("UnsupportedOperationException", "it has no time"));
    let misuse = |part: &str| Fault::Throw("InvalidUseOfDate", vec![Value::string(format!("it has no {part}"))]);
    let invalid = || Fault::java("InvalidDateTimeException", "there is no such date or time");
    match native {
        Native::Date => {
            let date = Date { year: number(0)?, month: number(1)?, day: number(2)? };
            value(Some(Some(supported(date)?).filter(|date| date.is_valid()).ok_or_else(invalid)?), None)
        }
        Native::Time => {
            let (hours, minutes) = if arguments.0.len() > 4 { (number(4)?, number(5)?) } else { (0, 0) };
            if hours.abs() > 23 || minutes.abs() > 59 || hours * minutes < 0 {
                return Err(Fault::Unsupported("such a time zone".into()));
            }
            let [hour, minute, second, millisecond] = [number(0)?, number(1)?, number(2)?, number(3)?];
            let fits = [(hour, 24), (minute, 60), (second, 60), (millisecond, 1000)];
            let time = Time { hour, minute, second, millisecond, zone: hours * 60 + minutes };
            let is_valid = fits.iter().all(|(part, limit)| (0..*limit).contains(part));
            value(None, Some(is_valid.then_some(time).ok_or_else(invalid)?))
        }
        Native::Join => value(Some(date(0)?), Some(time(1)?)),
        Native::Split => Ok(Value::tuple([value(Some(date(0)?), None)?, value(None, Some(time(0)?))?])),
        Native::AddYears | Native::AddMonths | Native::AddDays => {
            let DateTime { date, time } = moment(0)?;
            let date = supported(date.ok_or_else(|| misuse("date"))?)?;
            let moved = match native {
                Native::AddYears => plus_months(date, 12 * number(1)?),
                Native::AddMonths => plus_months(date, number(1)?),
                _ => date.plus_days(number(1)?),
            };
            value(Some(supported(moved)?), time)
        }
        Native::AddHours | Native::AddMinutes | Native::AddSeconds | Native::AddMilliseconds => {
            let unit = match native {
                Native::AddHours => HOUR,
                Native::AddMinutes => MINUTE,
                Native::AddSeconds => SECOND,
                _ => 1,
            };
            let DateTime { date, time } = moment(0)?;
            let (days, time) = plus_milliseconds(time.ok_or_else(|| misuse("time"))?, unit * number(1)?);
            value(date.map(|date| supported(supported(date)?.plus_days(days))).transpose()?, Some(time))
        }
        Native::DaysBetween => {
            let instant = |at| {
                let moment = moment(at)?;
                let no_date = || Fault::Throw("InvalidUseOfTime", vec![Value::string("it has no date")]);
                supported(moment.date.ok_or_else(no_date)?).map(|_| moment.instant())
            };
            Ok(Value::int((instant(1)? - instant(0)?) / DAY))
        }
    }
}

fn value(date: Option<Date>, time: Option<Time>) -> Computed {
    Ok(Value::DateTime(Arc::new(DateTime { date, time })))
}

fn supported(date: Date) -> Computed<Date> {
    if YEARS.contains(&date.year) {
        Ok(date)
    } else {
        Err(Fault::Unsupported(format!("the year {}", date.year).into()))
    }
}

/// A day that the new month lacks becomes its last.
fn plus_months(date: Date, count: i64) -> Date {
    let months = 12 * date.year + date.month - 1 + count;
    let moved = Date { year: months.div_euclid(12), month: months.rem_euclid(12) + 1, ..date };
    Date { day: date.day.min(moved.days_in(moved.month)), ..moved }
}

/// How many days on it is, and the time then.
fn plus_milliseconds(time: Time, count: i64) -> (i64, Time) {
    let total = time.hour * HOUR + time.minute * MINUTE + time.second * SECOND + time.millisecond + count;
    let clock = total.rem_euclid(DAY);
    let (hour, minute, second) = (clock / HOUR, clock % HOUR / MINUTE, clock % MINUTE / SECOND);
    (total.div_euclid(DAY), Time { hour, minute, second, millisecond: clock % SECOND, ..time })
}
