// Writes DER with asn1js.
import * as asn1 from 'asn1js';

const UNIVERSAL = 1;
const CONTEXT = 3;
const CONSTRUCTED_BIT = 0x20;
const LAST_UTC_TIME_YEAR = 2049;

const encode = (block: { toBER(): ArrayBuffer }): Uint8Array => new Uint8Array(block.toBER());
const primitive = (tagClass: number, tagNumber: number, valueHex: Uint8Array): Uint8Array =>
  encode(new asn1.Primitive({ idBlock: { tagClass, tagNumber }, valueHex }));

// asn1js builds containers only from its own objects, and these items are already bytes.
function container(tagClass: number, tagNumber: number, items: Uint8Array[]): Uint8Array {
  const bytes = primitive(tagClass, tagNumber, Buffer.concat(items));
  return bytes.with(0, (bytes[0] ?? 0) | CONSTRUCTED_BIT);
}

export const sequence = (...items: Uint8Array[]): Uint8Array => sequenceOf(items);
export const sequenceOf = (items: Uint8Array[]): Uint8Array => container(UNIVERSAL, 16, items);
export const set = (...items: Uint8Array[]): Uint8Array => container(UNIVERSAL, 17, items);
export const tagged = (tag: number, ...items: Uint8Array[]): Uint8Array => container(CONTEXT, tag, items);
export const taggedBytes = (tag: number, bytes: Uint8Array): Uint8Array => primitive(CONTEXT, tag, bytes);

export const boolean = (value: boolean): Uint8Array => encode(new asn1.Boolean({ value }));
export const integer = (value: number | bigint): Uint8Array => encode(asn1.Integer.fromBigInt(BigInt(value)));
export const enumerated = (value: number): Uint8Array => encode(new asn1.Enumerated({ value }));
export const bits = (valueHex: Uint8Array): Uint8Array => encode(new asn1.BitString({ valueHex }));
export const octets = (valueHex: Uint8Array): Uint8Array => encode(new asn1.OctetString({ valueHex }));
export const nothing = (): Uint8Array => encode(new asn1.Null());
export const oid = (value: string): Uint8Array => encode(new asn1.ObjectIdentifier({ value }));
export const text = (value: string): Uint8Array => encode(new asn1.Utf8String({ value }));
export const printable = (value: string): Uint8Array => encode(new asn1.PrintableString({ value }));

export function time(date: Date): Uint8Array {
  const valueDate = new Date(Math.floor(date.getTime() / 1000) * 1000);
  const Time = valueDate.getUTCFullYear() > LAST_UTC_TIME_YEAR ? asn1.GeneralizedTime : asn1.UTCTime;
  return encode(new Time({ valueDate }));
}
