import { route } from './$index.post'

export default route({ bodyLimit: 1024 ** 3 }, ({ req, services }) => services.files.save(req.body ?? []))
