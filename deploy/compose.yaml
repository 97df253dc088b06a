# After `mvn package`: docker compose -f deploy/compose.yaml up --build
# Kafka is then at localhost:9092, and Flink's web UI at http://localhost:8081.
# With `--profile monitoring` before `up`, Prometheus is at http://localhost:9090 and Grafana at http://localhost:3000.
# With `--profile registry`, a schema registry is at http://localhost:8085; see docs/registry.md.
name: escape

# The short heartbeat lets the TaskManager find a restarted JobManager in seconds, and not after a minute.
# For 64 MiB records, each slot needs 256 MiB of direct memory and 512 MiB of heap. Only RocksDB uses managed memory.
x-flink: &flink
  build:
    context: ../job/flink/target
    dockerfile: ../../../deploy/Dockerfile
  restart: unless-stopped
  volumes:
    - checkpoints:/flink-data
  environment:
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      parallelism.default: 2
      taskmanager.numberOfTaskSlots: 2
      taskmanager.memory.process.size: 3g
      taskmanager.memory.task.off-heap.size: 512m
      taskmanager.memory.managed.fraction: 0.1
      heartbeat.interval: 2s
      heartbeat.timeout: 15s
      execution.checkpointing.dir: file:///flink-data/checkpoints
      execution.checkpointing.savepoint-dir: file:///flink-data/savepoints
      metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory

services:
  kafka:
    image: apache/kafka:4.2.0
    restart: unless-stopped
    ports:
      - 127.0.0.1:9092:9092
    volumes:
      - kafka:/var/lib/kafka/data
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://localhost:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  topics:
    image: apache/kafka:4.2.0
    depends_on:
      kafka:
        condition: service_healthy
    entrypoint: [sh, -ec]
    command:
      - |
        for topic in escape-cases escape-results escape-dead-letters; do
          /opt/kafka/bin/kafka-topics.sh --bootstrap-server kafka:19092 --create --if-not-exists \
            --topic "$$topic" --partitions 4 --config max.message.bytes=16777216
        done

  jobmanager:
    <<: *flink
    depends_on:
      topics:
        condition: service_completed_successfully
    ports:
      - 127.0.0.1:8081:8081
    # Every start is one with no state: the job finds in Kafka what it has answered, and which uploads are open.
    command:
      - standalone-job
      - --job-classname
      - notescaping.job.EscapeJob
      - --bootstrap-servers
      - kafka:19092
      # Empty for none.
      - --schema-registry=${SCHEMA_REGISTRY:-}

  taskmanager:
    <<: *flink
    depends_on:
      - jobmanager
    command: [taskmanager]

  # It keeps its schemas in memory, and gives their ids out again after a restart: for trying things only.
  registry:
    image: apicurio/apicurio-registry-mem:2.3.1.Final
    profiles: [registry]
    restart: unless-stopped
    ports:
      - 127.0.0.1:8085:8080

  prometheus:
    image: prom/prometheus:v3.5.0
    profiles: [monitoring]
    restart: unless-stopped
    ports:
      - 127.0.0.1:9090:9090
    configs:
      - { source: prometheus, target: /etc/prometheus/prometheus.yml }
      - { source: alerts, target: /etc/prometheus/alerts.yaml }

  grafana:
    image: grafana/grafana:12.1.0
    profiles: [monitoring]
    restart: unless-stopped
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboard.json
    configs:
      - { source: datasource, target: /etc/grafana/provisioning/datasources/prometheus.yaml }
      - { source: dashboard, target: /etc/grafana/dashboard.json }

configs:
  alerts:
    file: alerts.yaml
  dashboard:
    file: dashboard.json
  prometheus:
    content: |
      global: { scrape_interval: 15s, evaluation_interval: 15s }
      rule_files: [alerts.yaml]
      scrape_configs:
        - job_name: flink
          static_configs:
            - targets: ["jobmanager:9249", "taskmanager:9249"]
  datasource:
    content: |
      apiVersion: 1
      datasources:
        - { name: Prometheus, type: prometheus, access: proxy, url: "http://prometheus:9090", isDefault: true }

volumes:
  kafka:
  checkpoints:
