apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [operator.yaml]
configMapGenerator:
  - name: hushgrid-operator-settings
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=hushgrid-kafka-bootstrap:9093
      - KAFKA_SECURITY_PROTOCOL=SASL_SSL
      - KAFKA_SASL_MECHANISM=SCRAM-SHA-512
      - KAFKA_SSL_TRUSTSTORE_TYPE=PEM
      - KAFKA_SSL_TRUSTSTORE_LOCATION=/kafka/ca.crt
      - HUSHGRID_KEYS_PUBLIC=/keys/public
      - HUSHGRID_KEYS_SECRET=/keys/secret/operator.key
      - HUSHGRID_ACCESS_TOKENS_FILE=/access/tokens
      - HUSHGRID_OPERATOR_PEERS=aggregator=http://hushgrid-aggregator:8082,agents=http://hushgrid-agent:8081
