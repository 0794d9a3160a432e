import * as der from '../../src/testing/der.ts';

export const derOf = (pem) => Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64');

/** Options for a list with an issuing distribution point, made of `flag`s and a `point`. */
export const scoped = (...limits) => ({
  extensions: [{ id: '2.5.29.28', critical: true, value: der.sequence(...limits) }],
});
export const flag = (tag) => der.taggedBytes(tag, Uint8Array.of(0xff));
export const point = (url) => der.tagged(0, der.tagged(0, der.taggedBytes(6, Buffer.from(url))));
