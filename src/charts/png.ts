import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import font from '../generated/font.ts'
import { InputError } from '../io/errors.ts'
import { makeScratchFolder } from '../io/scratch.ts'

const MAX_PIXELS = 40e6

/** Twice the SVG's size, or less for a very large one. Only our own font is used, so every machine gives the same picture. */
export async function renderPng(svg: string): Promise<Buffer> {
  const { Resvg } = await import('@resvg/resvg-js')
    .then((loaded) => loaded.default ?? loaded)
    .catch(() => {
      throw new InputError(
        'PNG needs the package @resvg/resvg-js beside this program. Install it with npm, or use --format svg.',
      )
    })
  const [width, height] = ['width', 'height'].map((side) => Number(new RegExp(` ${side}="([\\d.]+)"`).exec(svg)?.[1]))
  const folder = makeScratchFolder()
  try {
    const fontFile = join(folder, 'font.ttf')
    writeFileSync(fontFile, gunzipSync(Buffer.from(font, 'base64')))
    const fitTo = { mode: 'zoom' as const, value: Math.min(2, Math.sqrt(MAX_PIXELS / (width * height))) }
    return new Resvg(svg, {
      fitTo,
      font: { loadSystemFonts: false, fontFiles: [fontFile], defaultFontFamily: 'DejaVu Sans' },
    })
      .render()
      .asPng()
  } finally {
    rmSync(folder, { recursive: true })
  }
}
