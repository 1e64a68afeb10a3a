//! The named parts of dates and times.

use rascal_light_model::Code;

use super::{Computed, Fault};
use crate::{Date, DateTime, Time, Value};

pub(super) fn date_field(moment: DateTime, name: &str) -> Computed {
    let DateTime { date, time } = moment;
    let of_date = |part: fn(Date) -> i64| date.map(|date| Value::int(part(date)));
    let of_time = |part: fn(Time) -> i64| time.map(|time| Value::int(part(time)));
    let value = match name {
        "year" => of_date(|date| date.year),
        "month" => of_date(|date| date.month),
        "day" => of_date(|date| date.day),
        "century" => of_date(|date| date.year / 100),
        "hour" => of_time(|time| time.hour),
        "minute" => of_time(|time| time.minute),
        "second" => of_time(|time| time.second),
        "millisecond" => of_time(|time| time.millisecond),
        "timezoneOffsetHours" => of_time(|time| time.zone / 60),
        "timezoneOffsetMinutes" => of_time(|time| time.zone % 60),
        "isDate" => Some(time.is_none().into()),
        "isTime" => Some(date.is_none().into()),
        "isDateTime" => Some((date.is_some() && time.is_some()).into()),
        "justDate" => date.map(|_| Value::DateTime(DateTime { date, time: None }.into())),
        "justTime" => time.map(|_| Value::DateTime(DateTime { date: None, time }.into())),
        _ => None,
    };
    value.ok_or_else(|| Fault::Error(Code::MissingField, format!("{moment} has no field `{name}`")))
}
