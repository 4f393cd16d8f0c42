import { AppError } from 'espalier'
import sharp from 'sharp'
import { z } from 'zod'
import { route } from './$photos.post'

export default route(
  { accepts: ['form'], bodyLimit: 10 * 1024 * 1024, body: z.object({ photo: z.file() }) },
  async ({ body, services }) => {
    const thumbnail = await sharp(await body.photo.arrayBuffer())
      .resize(200, 200, { fit: 'inside' })
      .webp()
      .toBuffer()
      .catch((error) => {
        throw AppError.badRequest()
          .withFieldErrors([{ field: 'photo', message: 'Send an image' }])
          .withSource(error)
      })
    return services.files.save([thumbnail])
  },
)
