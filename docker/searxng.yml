# Untested: written without Docker at hand. Not for a public instance, since anyone who reaches it can search at will.
use_default_settings: true

server:
  # The limiter allows only a few JSON requests an hour.
  limiter: false

search:
  formats: [html, json]
