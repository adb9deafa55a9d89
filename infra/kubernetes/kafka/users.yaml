# The ACLs of 'hushgrid topics create --grant'. Give each host of agents a user of its own.
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-operator}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.rounds, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.groups, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.cuts, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.plans, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.nodes, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.deliveries, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.requests, patternType: literal}
        operations: [Read, Write]
      - resource: {type: topic, name: hushgrid.enrolments, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.shares, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.sums, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.audits, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.telemetry, patternType: literal}
        operations: [Read]
      - resource: {type: transactionalId, name: hushgrid.operator, patternType: prefix}
        operations: [Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-aggregator}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.rounds, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.groups, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.enrolments, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.shares, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.sums, patternType: literal}
        operations: [Write]
      - resource: {type: topic, name: hushgrid.aggregator-, patternType: prefix}
        operations: [Read, Write, Create, DescribeConfigs]
      - resource: {type: group, name: hushgrid.aggregator, patternType: literal}
        operations: [Read]
      - resource: {type: group, name: hushgrid.aggregator-groups, patternType: literal}
        operations: [Read]
      - resource: {type: transactionalId, name: hushgrid.aggregator-, patternType: prefix}
        operations: [Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-agent}
spec:
  authentication: {type: scram-sha-512}
  quotas: {producerByteRate: 52428800}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.rounds, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.groups, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.enrolments, patternType: literal}
        operations: [Write]
      - resource: {type: topic, name: hushgrid.shares, patternType: literal}
        operations: [Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-auditor}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.rounds, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.groups, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.enrolments, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.shares, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.sums, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.cuts, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.plans, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.nodes, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.deliveries, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.audits, patternType: literal}
        operations: [Read, Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-telemetry}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.telemetry, patternType: literal}
        operations: [Write]
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaUser
metadata: {name: hushgrid-plan-reader}
spec:
  authentication: {type: scram-sha-512}
  authorization:
    type: simple
    acls:
      - resource: {type: topic, name: hushgrid.plans, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.nodes, patternType: literal}
        operations: [Read]
      - resource: {type: topic, name: hushgrid.deliveries, patternType: literal}
        operations: [Read]
      - resource: {type: group, name: hushgrid.plans-, patternType: prefix}
        operations: [Read]
