import sharp from 'sharp'

export const GET = () =>
  sharp({ create: { width: 1, height: 1, channels: 3, background: 'green' } })
    .png()
    .toBuffer()
