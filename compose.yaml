# Make a key first, since the API will not serve beyond loopback without one:
#   export POSTGRES_PASSWORD=$(openssl rand -hex 16)
#   docker compose run --rm api keys create acme
#   docker compose up
x-lanewise: &lanewise
  build: .
  restart: unless-stopped
  init: true
  # Ten seconds more than the drain.
  stop_grace_period: 70s
  environment:
    LANEWISE_DRAIN_SECONDS: "60"
    LANEWISE_DATABASE_URL: postgresql://lanewise:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/lanewise
    LANEWISE_BROKER_URL: redis://redis:6379/0
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

services:
  api:
    <<: *lanewise
    command: [api, --host, 0.0.0.0]
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *lanewise
    # The image's health check asks this port.
    command: [worker, --workers, "2", --probe-port, "8000"]
    deploy:
      replicas: 2

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    # The database is the record, so the broker keeps nothing.
    command: [redis-server, --save, ""]

  postgres:
    image: postgres:16-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: lanewise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, lanewise]
      interval: 2s
      retries: 30

volumes:
  postgres:
