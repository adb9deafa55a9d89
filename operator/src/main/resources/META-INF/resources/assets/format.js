// Numbers and times as people read them. Times of a plan are in its own zone, not the browser's.
const digits = (value, least, most) =>
  (value + 0).toLocaleString('en-GB', { minimumFractionDigits: least, maximumFractionDigits: most });

export const amount = (value) => digits(value, 2, Math.abs(value) < 1 ? 4 : 2);
export const cost = (value, { currency }) => (currency ? `${amount(value)} ${currency}` : amount(value));
export const quantity = (value) =>
  digits(Math.abs(value) < 5e-4 ? 0 : value, 0, Math.abs(value) < 10 ? 3 : 1);
export const percent = (share) => `${digits(100 * share, 1, 1)}%`;
export const count = (number, noun) => `${digits(number, 0, 0)} ${noun}${number === 1 ? '' : 's'}`;

export function age(seconds) {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

/** Rounded up, so that a gap never looks smaller than it is. */
export function gap(share) {
  if (share < 1e-6) return '<0.0001%';
  return `${(100 * share).toLocaleString('en-GB', { maximumSignificantDigits: 2, roundingMode: 'ceil' })}%`;
}

const DAY = { weekday: 'short', day: 'numeric', month: 'short' };
const CLOCK = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };

export const localTime = (iso) => new Date(iso).toLocaleString('en-GB', { ...DAY, ...CLOCK });

/** When a horizon's periods begin. */
export function timeline(horizon) {
  const [, hours = 0, minutes = 0, seconds = 0] = /PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?/.exec(horizon.step);
  const stepMs = 1000 * (3600 * hours + 60 * minutes + Number(seconds));
  const startMs = Date.parse(horizon.start);
  // Not every browser takes a fixed offset as a zone, so those times are shifted and shown as UTC.
  const fixed = /^(?:UTC?|GMT)?(?:Z|([+-])(\d\d):(\d\d).*)?$/.exec(horizon.zone);
  const shiftMs = fixed?.[1] ? `${fixed[1]}60000` * (60 * fixed[2] + Number(fixed[3])) : 0;
  const writer = (parts) => {
    const format = new Intl.DateTimeFormat('en-GB', { ...parts, timeZone: fixed ? 'UTC' : horizon.zone });
    return (period) => format.format(startMs + period * stepMs + shiftMs);
  };
  return {
    periods: horizon.periods,
    stepMs,
    startMs,
    endMs: startMs + horizon.periods * stepMs,
    zone: /^[Z+-]/.test(horizon.zone) && fixed ? `UTC${horizon.zone.replace('Z', '')}` : horizon.zone,
    clock: writer(CLOCK),
    day: writer(DAY),
    full: writer({ ...DAY, ...CLOCK }),
  };
}
