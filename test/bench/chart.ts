const WIDTH = 720;
const LEFT = 70;
const BAR_SPACE = WIDTH - LEFT - 70;
const ROW = 18;

/** An SVG with one group of bars a scenario, each group on its own scale. */
export function chartOf(results): string {
  const shapes: string[] = [];
  let y = 8;
  for (const { scenario, seconds } of results) {
    const longest = Math.max(...Object.values<number>(seconds));
    const widthOf = (time: number) => Math.round((time / longest) * BAR_SPACE);
    y += 22;
    shapes.push(`<text x="12" y="${y}" font-weight="600">${scenario.title}</text>`);
    y += 8;
    const top = y;
    for (const [tool, time] of Object.entries<number>(seconds)) {
      shapes.push(
        `<text x="12" y="${y + 11}">${tool === 'sluice' ? 'Sluice' : tool}</text>`,
        `<rect x="${LEFT}" y="${y}" width="${widthOf(time)}" height="14" rx="2" fill="${tool === 'sluice' ? '#0d8a8a' : '#b6bfc4'}"/>`,
        `<text x="${LEFT + widthOf(time) + 6}" y="${y + 11}">${time.toFixed(2)} s</text>`,
      );
      y += ROW;
    }
    if (scenario.floorSeconds) {
      shapes.push(
        `<path d="M${LEFT + widthOf(scenario.floorSeconds)} ${top - 2}V${y}" stroke="#1c2326" stroke-dasharray="3 2"/>`,
      );
    }
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${y + 36}" font-family="sans-serif" font-size="12" fill="#1c2326">`,
    '<title>Download times of Sluice and its peers</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...shapes,
    `<text x="12" y="${y + 24}">Median wall time; shorter is better. The dashed line is the floor.</text>`,
    '</svg>\n',
  ].join('\n');
}
