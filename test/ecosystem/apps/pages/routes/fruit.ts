export const GET = () => ({ fruit: 'pear' })
