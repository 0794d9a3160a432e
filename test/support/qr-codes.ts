import jsQR from 'jsqr';

/** Reads the one QR code of a page, or of a part of it, from the pixels on the screen. */
export async function scan(within) {
  const code = within.getByRole('img', { name: 'QR code' });
  const png = await code.screenshot();
  const { pixels, width, height } = await code.page().evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
    canvas.drawImage(image, 0, 0);
    const { data, width, height } = canvas.getImageData(0, 0, image.width, image.height);
    return { pixels: new Uint8Array(data).toBase64(), width, height };
  }, png.toString('base64'));
  return jsQR(new Uint8ClampedArray(Buffer.from(pixels, 'base64')), width, height, {
    inversionAttempts: 'dontInvert',
  })?.data;
}
