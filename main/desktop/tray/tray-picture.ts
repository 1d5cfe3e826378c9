// Draws the tray icon into pixels, since nativeImage reads no SVG and the main process has no canvas.

/** `progress` is 0 to 1, or null when no size is known. */
export type TrayPicture = { kind: 'idle' } | { kind: 'active'; progress: number | null };

type Colour = readonly [red: number, green: number, blue: number];
/** The colour at a point, or null for none. Both axes run from -1 to 1, and y points down. */
type Painter = (x: number, y: number) => Colour | null;

// Each picture brings its own background, as a panel may be light or dark.
const TEAL: Colour = [13, 138, 138];
const DEEP_TEAL: Colour = [7, 62, 66];
const TRACK: Colour = [58, 104, 108];
const BRIGHT_TEAL: Colour = [45, 226, 208];
const WHITE: Colour = [255, 255, 255];

const SAMPLES_PER_SIDE = 3;
const DASHES = 8;

function distanceToLine(x: number, y: number, [x1, y1, x2, y2]: readonly [number, number, number, number]): number {
  const [dx, dy] = [x2 - x1, y2 - y1];
  const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy)));
  return Math.hypot(x - x1 - along * dx, y - y1 - along * dy);
}

function isOnArrow(x: number, y: number, size: number): boolean {
  const shaft = distanceToLine(x, y, [0, -size, 0, size]);
  const head = distanceToLine(Math.abs(x), y, [0, size, size * 0.9, size * 0.1]);
  return Math.min(shaft, head) < size * 0.22;
}

const paintIdle: Painter = (x, y) => {
  const isOnTile = Math.hypot(Math.max(Math.abs(x) - 0.5, 0), Math.max(Math.abs(y) - 0.5, 0)) < 0.42;
  if (!isOnTile) return null;
  return isOnArrow(x, y, 0.46) ? WHITE : TEAL;
};

const paintActive =
  (progress: number | null): Painter =>
  (x, y) => {
    const radius = Math.hypot(x, y);
    if (radius > 1) return null;
    if (radius < 0.64 || radius > 0.92) return isOnArrow(x, y, 0.33) ? WHITE : DEEP_TEAL;
    const turn = (Math.atan2(x, -y) / (2 * Math.PI) + 1) % 1;
    const isLit = progress === null ? (turn * DASHES) % 1 < 0.5 : turn < progress;
    return isLit ? BRIGHT_TEAL : TRACK;
  };

/** A square of premultiplied BGRA pixels, as nativeImage takes them. */
export function drawTrayPicture(picture: TrayPicture, size: number): Buffer {
  const paint = picture.kind === 'idle' ? paintIdle : paintActive(picture.progress);
  const sums = new Float32Array(size * size * 4);
  const steps = size * SAMPLES_PER_SIDE;
  for (let row = 0; row < steps; row++) {
    for (let column = 0; column < steps; column++) {
      const colour = paint((2 * column + 1) / steps - 1, (2 * row + 1) / steps - 1);
      if (!colour) continue;
      const pixel = 4 * (Math.floor(row / SAMPLES_PER_SIDE) * size + Math.floor(column / SAMPLES_PER_SIDE));
      [colour[2], colour[1], colour[0], 255].forEach((value, channel) => {
        sums[pixel + channel] = (sums[pixel + channel] ?? 0) + value;
      });
    }
  }
  return Buffer.from(Uint8Array.from(sums, (sum) => Math.round(sum / SAMPLES_PER_SIDE ** 2)));
}
