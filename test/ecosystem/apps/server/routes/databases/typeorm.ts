import 'reflect-metadata'
import { Column, DataSource, Entity, PrimaryGeneratedColumn } from 'typeorm'
import { route } from './$typeorm'

@Entity()
class Plant {
  @PrimaryGeneratedColumn()
  id!: number

  @Column()
  fruit!: string
}

export const GET = route(async ({ config }) => {
  const source = await new DataSource({
    type: 'postgres',
    url: config.postgres,
    entities: [Plant],
    synchronize: true,
  }).initialize()
  try {
    const { id } = await source.manager.save(Plant, { fruit: 'pear' })
    return await source.manager.findOne(Plant, { where: { id }, select: { fruit: true } })
  } finally {
    await source.destroy()
  }
})
