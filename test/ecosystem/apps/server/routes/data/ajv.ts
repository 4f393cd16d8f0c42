import Ajv from 'ajv'

export const GET = () => [1, 'a'].map((value) => new Ajv().validate({ type: 'integer' }, value))
