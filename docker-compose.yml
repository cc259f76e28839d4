# SozMap on one host. Put RABBITMQ_PASSWORD and MONGODB_PASSWORD (letters and digits) in .env, then:
#   docker compose up -d --build --scale detection=3
#   docker compose run --rm ingestion sozmap admin add-site north
# Ports are published on loopback only: docs/operations.md says how to open them with TLS.

x-variables: &variables
  SOZMAP_RABBITMQ: amqp://sozmap:${RABBITMQ_PASSWORD:?put it in .env}@rabbitmq:5672
  SOZMAP_MONGODB: mongodb://sozmap:${MONGODB_PASSWORD:?put it in .env}@mongodb:27017/sozmap?authSource=admin
  OTEL_EXPORTER_OTLP_ENDPOINT: http://telemetry:4317
  OTEL_EXPORTER_OTLP_PROTOCOL: grpc

x-service: &service
  image: sozmap:0.1.0
  pull_policy: never
  environment: *variables
  depends_on:
    rabbitmq: { condition: service_healthy }
    mongodb: { condition: service_healthy }
  healthcheck:
    test: [CMD, curl, -fsS, "http://127.0.0.1:5203/health/ready"]
    interval: 15s
    start_period: 60s
  restart: unless-stopped
  stop_grace_period: 120s
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: [/tmp]

services:
  ingestion:
    <<: *service
    build: .
    command: [SozMap.Ingestion]
    environment:
      <<: *variables
      SOZMAP_API_LISTEN: http://0.0.0.0:5201
      SOZMAP_ALLOW_CLEARTEXT: "true"
    ports: ["127.0.0.1:5201:5201"]

  denoising:
    <<: *service
    command: [SozMap.Denoising]

  detection:
    <<: *service
    command: [SozMap.Detection]

  ictal:
    <<: *service
    command: [SozMap.Ictal]

  localization:
    <<: *service
    command: [SozMap.Localization]

  soz-statistics:
    <<: *service
    command: [SozMap.SozStatistics]

  reporting:
    <<: *service
    command: [SozMap.Reporting]
    environment:
      <<: *variables
      SOZMAP_WEB_LISTEN: http://0.0.0.0:5202
      SOZMAP_WEB_URL: ${SOZMAP_WEB_URL:-http://127.0.0.1:5202}
      SOZMAP_ALLOW_CLEARTEXT: "true"
      SOZMAP_OIDC_AUTHORITY: ${SOZMAP_OIDC_AUTHORITY:-}
      SOZMAP_OIDC_CLIENT_ID: ${SOZMAP_OIDC_CLIENT_ID:-}
      SOZMAP_OIDC_CLIENT_SECRET: ${SOZMAP_OIDC_CLIENT_SECRET:-}
    ports: ["127.0.0.1:5202:5202"]

  rabbitmq:
    image: rabbitmq:4.1-management
    # The node's data lies under its host name.
    hostname: rabbitmq
    environment:
      RABBITMQ_DEFAULT_USER: sozmap
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?put it in .env}
    healthcheck:
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      start_period: 60s
    restart: unless-stopped
    ports: ["127.0.0.1:15672:15672"]
    volumes: ["rabbitmq:/var/lib/rabbitmq"]

  mongodb:
    image: mongo:8.0
    environment:
      MONGO_INITDB_ROOT_USERNAME: sozmap
      MONGO_INITDB_ROOT_PASSWORD: ${MONGODB_PASSWORD:?put it in .env}
    healthcheck:
      test: [CMD, mongosh, --quiet, --eval, "db.adminCommand('ping')"]
      interval: 15s
      start_period: 60s
    restart: unless-stopped
    volumes: ["mongodb:/data/db"]

  # Grafana, with stores for traces, metrics and logs.
  telemetry:
    image: grafana/otel-lgtm:0.30.1
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - telemetry:/data
      - ./deploy/monitoring/dashboard.json:/sozmap/dashboard.json:ro
      - ./deploy/monitoring/provider.yaml:/otel-lgtm/grafana/conf/provisioning/dashboards/sozmap.yaml:ro

volumes:
  rabbitmq:
  mongodb:
  telemetry:
