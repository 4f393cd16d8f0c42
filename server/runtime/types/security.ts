interface OAuthFlow {
  authorizationUrl?: string
  tokenUrl?: string
  refreshUrl?: string
  scopes: Record<string, string>
}

/** An OpenAPI 3.1 security scheme. */
export type SecurityScheme = { description?: string; [extension: `x-${string}`]: unknown } & (
  | { type: 'apiKey'; in: 'header' | 'query' | 'cookie'; name: string }
  | { type: 'http'; scheme: string; bearerFormat?: string }
  | {
      type: 'oauth2'
      flows: { [Flow in 'implicit' | 'password' | 'clientCredentials' | 'authorizationCode']?: OAuthFlow }
    }
  | { type: 'openIdConnect'; openIdConnectUrl: string }
  | { type: 'mutualTLS' }
)
