@synopsis{Dates and times.}
module DateTime

import Exception;

@synopsis{The time from one moment to another.}
data interval = Interval(datetime begin, datetime end);

@synopsis{A length of time, by the units of the calendar and the clock.}
data Duration = duration(int years, int months, int days, int hours, int minutes, int seconds, int milliseconds);

@synopsis{The present date and time.}
@effect{world}
java datetime now();

@synopsis{A random date and time.}
@effect{world}
java datetime arbDateTime();

@synopsis{A date without a time.}
java datetime createDate(int year, int month, int day) throws IllegalArgument, InvalidUseOfDateTime, Java;

@synopsis{A time without a date, in the local time zone or in the given one.}
java datetime createTime(int hour, int minute, int second, int millisecond)
  throws IllegalArgument, InvalidUseOfDateTime, Java;
java datetime createTime(int hour, int minute, int second, int millisecond, int zoneHours, int zoneMinutes)
  throws IllegalArgument, InvalidUseOfDateTime, Java;

@synopsis{A date and a time, in the local time zone or in the given one.}
datetime createDateTime(int year, int month, int day, int hour, int minute, int second, int millisecond)
  = joinDateAndTime(createDate(year, month, day), createTime(hour, minute, second, millisecond));
datetime createDateTime(
  int year, int month, int day, int hour, int minute, int second, int millisecond,
  int zoneHours, int zoneMinutes
)
  = joinDateAndTime(
    createDate(year, month, day),
    createTime(hour, minute, second, millisecond, zoneHours, zoneMinutes)
  );

@synopsis{The date of the first with the time of the second.}
java datetime joinDateAndTime(datetime date, datetime time) throws IllegalArgument, InvalidUseOfDateTime, Java;

@synopsis{The date, and the time.}
java tuple[datetime date, datetime time] splitDateTime(datetime moment)
  throws IllegalArgument, InvalidUseOfDateTime, Java;

@synopsis{Later by `n` years, or by one.}
java datetime incrementYears(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementYears(datetime moment) = incrementYears(moment, 1);

@synopsis{Earlier by `n` years, or by one.}
datetime decrementYears(datetime moment, int n) = incrementYears(moment, -n);
datetime decrementYears(datetime moment) = incrementYears(moment, -1);

@synopsis{Later by `n` months, or by one.}
java datetime incrementMonths(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementMonths(datetime moment) = incrementMonths(moment, 1);

@synopsis{Earlier by `n` months, or by one.}
datetime decrementMonths(datetime moment, int n) = incrementMonths(moment, -n);
datetime decrementMonths(datetime moment) = incrementMonths(moment, -1);

@synopsis{Later by `n` days, or by one.}
java datetime incrementDays(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementDays(datetime moment) = incrementDays(moment, 1);

@synopsis{Earlier by `n` days, or by one.}
datetime decrementDays(datetime moment, int n) = incrementDays(moment, -n);
datetime decrementDays(datetime moment) = incrementDays(moment, -1);

@synopsis{Later by `n` hours, or by one.}
java datetime incrementHours(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementHours(datetime moment) = incrementHours(moment, 1);

@synopsis{Earlier by `n` hours, or by one.}
datetime decrementHours(datetime moment, int n) = incrementHours(moment, -n);
datetime decrementHours(datetime moment) = incrementHours(moment, -1);

@synopsis{Later by `n` minutes, or by one.}
java datetime incrementMinutes(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementMinutes(datetime moment) = incrementMinutes(moment, 1);

@synopsis{Earlier by `n` minutes, or by one.}
datetime decrementMinutes(datetime moment, int n) = incrementMinutes(moment, -n);
datetime decrementMinutes(datetime moment) = incrementMinutes(moment, -1);

@synopsis{Later by `n` seconds, or by one.}
java datetime incrementSeconds(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementSeconds(datetime moment) = incrementSeconds(moment, 1);

@synopsis{Earlier by `n` seconds, or by one.}
datetime decrementSeconds(datetime moment, int n) = incrementSeconds(moment, -n);
datetime decrementSeconds(datetime moment) = incrementSeconds(moment, -1);

@synopsis{Later by `n` milliseconds, or by one.}
java datetime incrementMilliseconds(datetime moment, int n) throws InvalidUseOfDate, InvalidUseOfTime, Java;
datetime incrementMilliseconds(datetime moment) = incrementMilliseconds(moment, 1);

@synopsis{Earlier by `n` milliseconds, or by one.}
datetime decrementMilliseconds(datetime moment, int n) = incrementMilliseconds(moment, -n);
datetime decrementMilliseconds(datetime moment) = incrementMilliseconds(moment, -1);

@synopsis{The interval from `begin` to `end`.}
interval createInterval(datetime begin, datetime end) = Interval(begin, end);

@synopsis{How long it is from one date to another, from one time to another, or from one of both to another.}
java Duration createDuration(datetime begin, datetime end)
  throws InvalidUseOfDate, InvalidUseOfDateTime, InvalidUseOfTime, Java;
Duration createDuration(interval span) = createDuration(span.begin, span.end);

@synopsis{The number of whole days from `begin` to `end`.}
java int daysDiff(datetime begin, datetime end) throws InvalidUseOfTime, Java;

@synopsis{The number of whole days in the interval.}
int daysInInterval(interval span) = daysDiff(span.begin, span.end);

@synopsis{The dates from the first day of the interval to its last.}
list[datetime] dateRangeByDay(interval span) {
  datetime first = span.begin.justDate;
  int days = daysDiff(first, span.end.justDate);
  return days < 0 ? [] : [incrementDays(first, n) | n <- [0..days + 1]];
}

@synopsis{Reads a date in a format of Java's `SimpleDateFormat`.}
java datetime parseDate(str text, str format) throws DateTimeParsingError, Java;

@synopsis{As `parseDate`, in the language of a locale.}
java datetime parseDateInLocale(str text, str format, str locale) throws DateTimeParsingError, Java;

@synopsis{Writes a date, in a format of Java's `SimpleDateFormat` if one is given.}
java str printDate(datetime moment) throws DateTimePrintingError, Java;
java str printDate(datetime moment, str format) throws DateTimePrintingError, Java;

@synopsis{As `printDate`, in the language of a locale.}
java str printDateInLocale(datetime moment, str locale) throws DateTimePrintingError, Java;
java str printDateInLocale(datetime moment, str format, str locale) throws DateTimePrintingError, Java;

@synopsis{Reads a time in a format of Java's `SimpleDateFormat`.}
java datetime parseTime(str text, str format) throws DateTimeParsingError, Java;

@synopsis{As `parseTime`, in the language of a locale.}
java datetime parseTimeInLocale(str text, str format, str locale) throws DateTimeParsingError, Java;

@synopsis{Writes a time, in a format of Java's `SimpleDateFormat` if one is given.}
java str printTime(datetime moment) throws DateTimePrintingError, Java;
java str printTime(datetime moment, str format) throws DateTimePrintingError, Java;

@synopsis{As `printTime`, in the language of a locale.}
java str printTimeInLocale(datetime moment, str locale) throws DateTimePrintingError, Java;
java str printTimeInLocale(datetime moment, str format, str locale) throws DateTimePrintingError, Java;

@synopsis{Reads a date and a time in a format of Java's `SimpleDateFormat`.}
java datetime parseDateTime(str text, str format) throws DateTimeParsingError, Java;

@synopsis{As `parseDateTime`, in the language of a locale.}
java datetime parseDateTimeInLocale(str text, str format, str locale) throws DateTimeParsingError, Java;

@synopsis{Writes a date and a time, in a format of Java's `SimpleDateFormat` if one is given.}
java str printDateTime(datetime moment) throws DateTimePrintingError, Java;
java str printDateTime(datetime moment, str format) throws DateTimePrintingError, Java;

@synopsis{As `printDateTime`, in the language of a locale.}
java str printDateTimeInLocale(datetime moment, str locale) throws DateTimePrintingError, Java;
java str printDateTimeInLocale(datetime moment, str format, str locale) throws DateTimePrintingError, Java;
