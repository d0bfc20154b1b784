# One broker, Confluent's Schema Registry and two instances of Rankstream. See docs/commands.md.

x-instance: &instance
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    RANKSTREAM_BOOTSTRAP_SERVERS: kafka:19092
    RANKSTREAM_SCHEMA_REGISTRY_URL: http://registry:8081
    RANKSTREAM_HTTP_TOKEN: ${RANKSTREAM_HTTP_TOKEN:?set RANKSTREAM_HTTP_TOKEN to a long random secret}
    RANKSTREAM_HTTP_ALLOWED_HOSTS: rankstream-1,rankstream-2
    RANKSTREAM_NUM_STANDBY_REPLICAS: "1"
  depends_on:
    kafka:
      condition: service_healthy
    registry:
      condition: service_healthy
  mem_limit: 2g
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 1m
  restart: unless-stopped

services:
  kafka:
    image: apache/kafka:4.4.0
    ports: ["127.0.0.1:9092:9092"]
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENERS: INSIDE://:19092,OUTSIDE://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,OUTSIDE://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # Transactions need these on a cluster of one.
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 10s
      timeout: 20s
      retries: 12
    restart: unless-stopped

  registry:
    image: confluentinc/cp-schema-registry:8.3.1
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      timeout: 5s
      retries: 24
    restart: unless-stopped

  rankstream-1:
    <<: *instance
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["rankstream-1:/data"]

  rankstream-2:
    <<: *instance
    ports: ["127.0.0.1:8082:8080"]
    volumes: ["rankstream-2:/data"]

volumes:
  kafka:
  rankstream-1:
  rankstream-2:
