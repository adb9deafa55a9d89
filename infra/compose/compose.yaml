# A trial on one machine. Kafka and the registry have no login here, and one host holds every key.
# docs/containers.md says how to use it, and docs/deploy.md how to secure a real site.
x-settings: &settings
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  KAFKA_SCHEMA_REGISTRY_URL: http://schema-registry:8081
  HUSHGRID_KEYS_PUBLIC: /keys/public

x-service: &service
  restart: unless-stopped
  read_only: true
  tmpfs: ["/tmp:exec"]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 1g
  stop_grace_period: 30s
  depends_on:
    setup:
      condition: service_completed_successfully

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka-data:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    depends_on:
      kafka:
        condition: service_healthy
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:9092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
    healthcheck:
      test: [CMD, bash, -c, "exec 3</dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 24

  setup:
    image: hushgrid-cli:0.2.0
    build:
      context: ../../cli/target
      dockerfile: ../../infra/docker/cli.Dockerfile
    entrypoint: [sh, /setup.sh]
    depends_on:
      schema-registry:
        condition: service_healthy
    environment: *settings
    volumes:
      - ./setup.sh:/setup.sh:ro
      - authority-key:/site/authority
      - operator-key:/site/operator
      - aggregator-key:/site/aggregator
      - agent-keys:/site/agents
      - public:/site/public
      - fleet:/site/fleet

  operator:
    <<: *service
    image: hushgrid-operator:0.2.0
    build:
      context: ../../operator/target/quarkus-app
      dockerfile: ../../../infra/docker/operator.Dockerfile
    environment:
      <<: *settings
      HUSHGRID_KEYS_SECRET: /keys/secret/operator.key
      HUSHGRID_OPERATOR_PEERS: aggregator=http://aggregator:8082,agents=http://agent:8081
      HUSHGRID_ACCESS_RUN_TOKEN: ${OPERATOR_TOKEN:?set it to 16 random characters or more}
    ports: ["127.0.0.1:8080:8080"]
    volumes:
      - public:/keys/public:ro
      - operator-key:/keys/secret:ro
      - operator-data:/data

  agent:
    <<: *service
    image: hushgrid-agent:0.2.0
    build:
      context: ../../agent/target/quarkus-app
      dockerfile: ../../../infra/docker/agent.Dockerfile
    environment:
      <<: *settings
      HUSHGRID_KEYS_SECRET: /keys/secret
      HUSHGRID_AGENT_FLEET: /fleet/fleet.json
      HUSHGRID_ACCESS_RUN_TOKEN: ${AGENT_TOKEN:?set it to 16 random characters or more}
    ports: ["127.0.0.1:8081:8081"]
    volumes:
      - public:/keys/public:ro
      - agent-keys:/keys/secret:ro
      - agent-data:/data
      - fleet:/fleet:ro

  aggregator:
    <<: *service
    image: hushgrid-aggregator:0.2.0
    build:
      context: ../../aggregator/target/quarkus-app
      dockerfile: ../../../infra/docker/aggregator.Dockerfile
    environment:
      <<: *settings
      HUSHGRID_KEYS_SECRET: /keys/secret/aggregator.key
    ports: ["127.0.0.1:8082:8082"]
    volumes:
      - public:/keys/public:ro
      - aggregator-key:/keys/secret:ro
      - aggregator-data:/data

volumes:
  kafka-data:
  authority-key:
  operator-key:
  aggregator-key:
  agent-keys:
  public:
  fleet:
  operator-data:
  agent-data:
  aggregator-data:
