import jwt from 'jsonwebtoken'

export const GET = () => jwt.verify(jwt.sign({ fruit: 'pear' }, 'made-up', { noTimestamp: true }), 'made-up')
