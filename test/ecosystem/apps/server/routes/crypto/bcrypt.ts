import bcrypt from 'bcrypt'

export const GET = async () => bcrypt.compare('pear', await bcrypt.hash('pear', 4))
