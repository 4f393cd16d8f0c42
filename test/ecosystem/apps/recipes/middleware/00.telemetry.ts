import { telemetry } from 'espalier/middleware'

export default telemetry()
