import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';

const MAX_FILE_BYTES = 30_000_000;
/** A screenshot reads best at full size, and a photo's noise is lost in a smaller copy. */
const LONGEST_SIDES = [2000, 1000, 500];

function pixelsOf(picture: ImageBitmap, longestSide: number): ImageData | undefined {
  const scale = Math.min(1, longestSide / Math.max(picture.width, picture.height));
  const [width, height] = [Math.ceil(picture.width * scale), Math.ceil(picture.height * scale)];
  const canvas = new OffscreenCanvas(width, height).getContext('2d');
  if (!canvas) return undefined;
  // What is transparent would count as black.
  canvas.fillStyle = 'white';
  canvas.fillRect(0, 0, width, height);
  canvas.drawImage(picture, 0, 0, width, height);
  return canvas.getImageData(0, 0, width, height);
}

export async function readQrCode(file: Blob): Promise<string> {
  if (file.size > MAX_FILE_BYTES)
    throw new AppError('file-too-large', msg('linksScreen.adding.pictureTooLarge'));
  const { default: jsQR } = await import('jsqr');
  const picture = await createImageBitmap(file).catch(() => undefined);
  for (const longestSide of LONGEST_SIDES) {
    const pixels = picture && pixelsOf(picture, longestSide);
    const found = pixels && jsQR(pixels.data, pixels.width, pixels.height)?.data;
    if (found) return found;
  }
  throw new AppError('no-qr-code', msg('linksScreen.adding.noQrCode'));
}
