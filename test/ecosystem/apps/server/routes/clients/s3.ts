import { GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3'
import { route } from './$s3'

export const GET = route(async ({ config }) => {
  const credentials = { accessKeyId: 'made-up', secretAccessKey: 'made-up' }
  const s3 = new S3Client({ endpoint: config.upstream, region: 'local', forcePathStyle: true, credentials })
  await s3.send(new PutObjectCommand({ Bucket: 'bucket', Key: 'fruit', Body: 'pear' }))
  return (await s3.send(new GetObjectCommand({ Bucket: 'bucket', Key: 'fruit' }))).Body
})
