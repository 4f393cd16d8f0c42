export const GET = () => 'pear '.repeat(1000)
