/** The dates of a time coordinate, in each calendar of CF (section 4.4). */

interface Calendar {
  /** Days from an origin of its own. The month is from 1 to 12. */
  days(year: number, month: number, day: number): number;
  readonly yearLength: number;
}

const BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const DAY = 86400;
const UNITS: readonly [RegExp, number][] = [
  [/^(nanoseconds?|ns)$/, 1e-9],
  [/^(microseconds?|us)$/, 1e-6],
  [/^(milliseconds?|msecs?|ms)$/, 1e-3],
  [/^(seconds?|secs?|s)$/, 1],
  [/^(minutes?|mins?)$/, 60],
  [/^(hours?|hrs?|h)$/, 3600],
  [/^(days?|d)$/, DAY],
  [/^weeks?$/, 7 * DAY],
];
const SINCE =
  /^(\w+)\s+since\s+(-?\d+)(?:-(\d+)(?:-(\d+))?)?(?:(?:\s+|[t_])(\d+)(?::(\d+)(?::([\d.]+))?)?)?\s*(?:z|utc|gmt|([-+]?)(\d\d?):?(\d\d)?)?$/;

/** A calendar of the usual months, given the number of leap days up to the end of a year. */
function withLeapDays(leapDays: (year: number) => number, yearLength: number): Calendar {
  return {
    days: (year, month, day) => 365 * year + leapDays(month > 2 ? year : year - 1) + BEFORE_MONTH[month - 1] + day,
    yearLength,
  };
}

// The two agree in the third century, which fixes the 2.
const julian = withLeapDays((year) => Math.floor(year / 4) - 2, 365.25);
const gregorian = withLeapDays((y) => Math.floor(y / 4) - Math.floor(y / 100) + Math.floor(y / 400), 365.2425);
const REFORM = gregorian.days(1582, 10, 15);
const mixed: Calendar = {
  days: (...date) => (gregorian.days(...date) >= REFORM ? gregorian : julian).days(...date),
  yearLength: 365.25,
};
const CALENDARS: readonly [RegExp, Calendar][] = [
  [/^(standard|gregorian)$/, mixed],
  [/^(proleptic_gregorian|utc|tai)$/, gregorian],
  [/^julian$/, julian],
  [/^(no_?leap|365_days?)$/, withLeapDays(() => 0, 365)],
  [/^(all_leap|366_days?)$/, withLeapDays((year) => year, 366)],
  [/^360_days?$/, { days: (year, month, day) => 360 * year + 30 * (month - 1) + day, yearLength: 360 }],
];

/** A function that gives a value's date in UTC, as 2000-02-30T06:00, if the units and calendar are those of a time. */
export function dateWriter(units: string, name = "standard"): ((value: number) => string | undefined) | undefined {
  const calendar = CALENDARS.find(([pattern]) => pattern.test(name.trim().toLowerCase() || "standard"))?.[1];
  const match = SINCE.exec(units.trim().toLowerCase());
  if (!calendar || !match) return undefined;
  const [year, month, day, hour, minute, second] = match.slice(2, 8).map((text, k) => Number(text ?? Number(k < 3)));
  if (month < 1 || month > 12) return undefined;
  const zone = (match[8] === "-" ? -60 : 60) * (60 * Number(match[9] ?? 0) + Number(match[10] ?? 0));
  const clock = 3600 * hour + 60 * minute + second - zone;
  const step = UNITS.find(([pattern]) => pattern.test(match[1]))?.[1];
  const months = /^months?$/.test(match[1]) ? 1 : /^(common_)?years?$/.test(match[1]) ? 12 : 0;
  if (!step && !months) return undefined;
  // Months and years are those of the calendar, as CDO takes them.
  const afterMonths = (count: number): number =>
    calendar.days(year + Math.floor((month - 1 + count) / 12), ((((month - 1 + count) % 12) + 12) % 12) + 1, day);
  return (value) => {
    if (!(Math.abs(value * (step ?? 31 * DAY * months)) < 1e15)) return undefined;
    const whole = Math.floor(value * months);
    const start = afterMonths(whole);
    const rest = step ? value * step : (value * months - whole) * (afterMonths(whole + 1) - start) * DAY;
    return written(calendar, Math.round(start * DAY + clock + rest));
  };
}

function written(calendar: Calendar, seconds: number): string {
  const days = Math.floor(seconds / DAY);
  const own = calendar === mixed ? (days >= REFORM ? gregorian : julian) : calendar;
  let [year, month] = [Math.floor(days / own.yearLength) + 1, 12];
  while (own.days(year, 1, 1) > days) year--;
  while (own.days(year, month, 1) > days) month--;
  const clock = seconds - days * DAY;
  const [mm, dd, h, m, s] = [
    month,
    days - own.days(year, month, 1) + 1,
    clock / 3600,
    (clock / 60) % 60,
    clock % 60,
  ].map((part) => String(Math.floor(part)).padStart(2, "0"));
  const yyyy = (year < 0 ? "-" : "") + String(Math.abs(year)).padStart(4, "0");
  return `${yyyy}-${mm}-${dd}T${h}:${m}${s === "00" ? "" : `:${s}`}`;
}
