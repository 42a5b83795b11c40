# Replicas behind nginx, sharing results through Redis: `docker compose up --build`. See docs/deployment.md.
name: epiroute

x-locked-down: &locked-down
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  app:
    <<: *locked-down
    build: .
    deploy:
      replicas: ${EPIROUTE_REPLICAS:-2}
    environment:
      EPIROUTE_CACHE_URL: redis://redis:6379/0
      EPIROUTE_URL_PREFIX: ${EPIROUTE_URL_PREFIX:-}
    mem_limit: 4g
    volumes:
      - /cache  # each replica has its own
      - reported:/data:ro

  redis:
    <<: *locked-down
    image: redis:7-alpine
    user: redis
    command: [redis-server, --save, "", --maxmemory, 512mb, --maxmemory-policy, allkeys-lru]

  proxy:
    <<: *locked-down
    image: nginxinc/nginx-unprivileged:1.28-alpine
    depends_on:
      app:
        condition: service_healthy
    ports:
      - ${EPIROUTE_LISTEN:-127.0.0.1:8050}:8080
    tmpfs: [/tmp]
    volumes:
      - ./docs/nginx.conf:/etc/nginx/nginx.conf:ro

  # Installs the reported series: `docker compose run --rm download`.
  download:
    <<: *locked-down
    build: .
    profiles: [tools]
    restart: "no"
    command: [epiroute, data, download]
    volumes:
      - /cache
      - reported:/data

volumes:
  reported:
