import OpenAI from 'openai'
import { route } from './$openai'

export const GET = route(async function* ({ config }) {
  const client = new OpenAI({ apiKey: 'made-up', baseURL: config.upstream })
  const messages = [{ role: 'user' as const, content: 'Name a fruit' }]
  for await (const chunk of await client.chat.completions.create({ model: 'any', messages, stream: true }))
    yield chunk.choices[0].delta.content ?? ''
})
