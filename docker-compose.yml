# docker compose up                                 one service on SQLite, at localhost:5000 (gRPC) and :8080
# docker compose --profile cluster up api worker    PostgreSQL, NATS and three workers, at localhost:5001 and :8090
#
# Both run without keys, so their ports are published on loopback only. docs/operations.md says how to add keys.

x-replica: &replica
  build: .
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s

x-cluster-settings: &cluster-settings
  FLEETPARTITION_DATABASE: postgres://fleetpartition:${POSTGRES_PASSWORD:-fleetpartition}@postgres/fleetpartition
  FLEETPARTITION_NATS: nats://nats:4222

x-cluster-needs: &cluster-needs
  postgres:
    condition: service_healthy
  nats:
    condition: service_started

services:
  fleetpartition:
    <<: *replica
    environment:
      FLEETPARTITION_ALLOW_ANONYMOUS: "true"
      FLEETPARTITION_ALLOWED_HOSTS: fleetpartition
    ports: ["127.0.0.1:5000:5000", "127.0.0.1:8080:8080"]
    volumes: ["jobs:/data"]

  api:
    <<: *replica
    profiles: [cluster]
    depends_on: *cluster-needs
    environment:
      <<: *cluster-settings
      FLEETPARTITION_ROLE: api
      FLEETPARTITION_ALLOW_ANONYMOUS: "true"
      FLEETPARTITION_ALLOWED_HOSTS: api
    ports: ["127.0.0.1:5001:5000", "127.0.0.1:8090:8080"]

  worker:
    <<: *replica
    profiles: [cluster]
    depends_on: *cluster-needs
    environment:
      <<: *cluster-settings
      FLEETPARTITION_ROLE: worker
    deploy:
      replicas: 3

  postgres:
    image: postgres:17-alpine
    profiles: [cluster]
    restart: unless-stopped
    environment:
      POSTGRES_USER: fleetpartition
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-fleetpartition}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, fleetpartition]
      interval: 2s
      retries: 30

  nats:
    image: nats:2.11
    profiles: [cluster]
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data]
    volumes: ["nats:/data"]

volumes:
  jobs:
  nats:
  postgres:
