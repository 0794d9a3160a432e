/** What the clocks of a time zone show at these Unix seconds, such as `2027-01-31T09:00:00`. */
export function localTimeAt(seconds: number, timeZone: string): string {
  // Swedish writes dates and times as ISO 8601 does, but for the T.
  return new Date(seconds * 1000).toLocaleString('sv', { timeZone }).replace(' ', 'T');
}
