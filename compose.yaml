name: tessera

services:
  tessera:
    build: .
    # Every setting of docs/reference/configuration.md can go into this file.
    env_file: .env
    # These win over that file.
    environment:
      DATABASE_URL: postgres://tessera@database/tessera
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?add it to .env}
      HOST: 0.0.0.0
      PORT: 3000
      # SITE_DOMAIN gives these two, unless they are set. A blank one counts as unset.
      ORIGIN: ${ORIGIN:-${SITE_DOMAIN:+https://${SITE_DOMAIN}}}
      TRUST_PROXY: ${TRUST_PROXY:-${SITE_DOMAIN:+1}}
    # For a proxy on this machine, which ends TLS.
    ports:
      - 127.0.0.1:3000:3000
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped
    # Requests in flight get 10 seconds, which is all that Docker would wait.
    stop_grace_period: 30s

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: tessera
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?add it to .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new database answers on the socket and then stops.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tessera]
      interval: 2s
      retries: 30
    restart: unless-stopped

  # Runs with `--profile https`, and needs SITE_DOMAIN in .env.
  caddy:
    profiles: [https]
    image: caddy:2
    environment:
      # Compose would enforce `:?` even while this profile is off.
      SITE_DOMAIN: ${SITE_DOMAIN:-}
    ports:
      - 80:80
      - 443:443
      - 443:443/udp
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      # The certificates are kept, since an authority issues only a few for one name in a week.
      - caddy:/data
    depends_on:
      - tessera
    restart: unless-stopped

volumes:
  database:
  caddy:
