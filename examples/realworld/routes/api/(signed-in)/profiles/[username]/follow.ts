import { OneProfile } from '#lib/output.ts'
import { route } from './$follow'

export const POST = route({ responses: { 200: OneProfile } }, async ({ params, locals, services }) => {
  const profile = await services.profiles.get(params.username, locals.user)
  await services.profiles.follow(locals.user.id, profile.id)
  return { profile: { ...profile, following: true } }
})

export const DELETE = route({ responses: { 200: OneProfile } }, async ({ params, locals, services }) => {
  const profile = await services.profiles.get(params.username, locals.user)
  await services.profiles.unfollow(locals.user.id, profile.id)
  return { profile: { ...profile, following: false } }
})
