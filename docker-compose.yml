# A production deployment on one host. docs/operations.md explains the variables.

x-shindocam: &shindocam
  build: .
  image: shindocam
  pull_policy: build
  init: true
  restart: unless-stopped
  env_file:
    - path: .env
      required: false
  environment:
    SHINDOCAM_DATABASE_URL: postgresql://shindocam:${POSTGRES_PASSWORD:?set it in .env}@postgis:5432/shindocam
    SHINDOCAM_BROKER_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    SHINDOCAM_SECRET_KEY: ${SHINDOCAM_SECRET_KEY:?set it in .env}
    SHINDOCAM_DATA: /data
  volumes:
    - data:/data
  depends_on:
    migrations:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-worker: &worker
  <<: *shindocam
  healthcheck:
    test: [CMD, shindocam, run, check, worker]
    interval: 60s
    timeout: 20s
    start_period: 30s

services:
  postgis:
    image: postgis/postgis:15-3.5
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    shm_size: 256m
    environment:
      POSTGRES_USER: shindocam
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgis:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that initialises a new volume answers on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, shindocam]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    # The password comes by standard input, so that it stands on no process's command line.
    command:
      - sh
      - -c
      - |
        exec redis-server - --appendonly yes <<END
        requirepass $$REDISCLI_AUTH
        END
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

  migrations:
    <<: *shindocam
    command: [shindocam, run, migrations]
    restart: "no"
    depends_on:
      postgis:
        condition: service_healthy

  api:
    <<: *shindocam
    command: [shindocam, run, api, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${SHINDOCAM_PUBLISH:-127.0.0.1:8000}:8000
    healthcheck:
      test: [CMD, shindocam, run, check, api, --port, "8000"]
      interval: 30s
      timeout: 20s
      start_period: 30s

  analysis:
    <<: *worker
    command: [shindocam, run, worker, analysis]

  maps:
    <<: *worker
    command: [shindocam, run, worker, maps, upkeep, --concurrency, "2"]

  pulls:
    <<: *worker
    command: [shindocam, run, worker, pulls]

  scheduler:
    <<: *shindocam
    command: [shindocam, run, scheduler]

  recorder:
    <<: *shindocam
    command: [shindocam, run, recorder]

volumes:
  data:
  postgis:
  redis:
