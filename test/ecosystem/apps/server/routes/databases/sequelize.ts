import { DataTypes, Sequelize } from 'sequelize'
import { route } from './$sequelize'

export const GET = route(async ({ config }) => {
  const sequelize = new Sequelize(config.postgres, { logging: false })
  try {
    const Tree = sequelize.define('tree', { fruit: DataTypes.STRING })
    await Tree.sync({ force: true })
    await Tree.create({ fruit: 'pear' })
    return await Tree.findOne({ attributes: ['fruit'] })
  } finally {
    await sequelize.close()
  }
})
