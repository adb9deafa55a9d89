# What 'hushgrid topics create --replicas 3 --retention-days 14' makes.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.rounds}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "4637851648"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.groups}
spec:
  partitions: 4
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "965738496"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.enrolments}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "6184501248"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.shares}
spec:
  partitions: 4
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "11596201984"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.sums}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "7730102272"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.cuts}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "3865051136"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.plans}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "1209600000"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.nodes}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "1209600000"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.deliveries}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "3024000000"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.audits}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "1209600000"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.requests}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "-1"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.telemetry}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "-1"
    retention.ms: "777600000"
    segment.ms: "77760000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-notices}
spec:
  partitions: 4
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "578813952"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-reports}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: delete
    max.message.bytes: "4259840"
    min.insync.replicas: "2"
    retention.bytes: "2318401536"
    retention.ms: "1209600000"
    segment.bytes: "268435456"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-relay-changelog}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: compact
    max.message.bytes: "8388608"
    min.insync.replicas: "2"
    segment.bytes: "67108864"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-partition-changelog}
spec:
  partitions: 4
  replicas: 3
  config:
    cleanup.policy: compact
    max.message.bytes: "8388608"
    min.insync.replicas: "2"
    segment.bytes: "67108864"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-fleet-changelog}
spec:
  partitions: 1
  replicas: 3
  config:
    cleanup.policy: compact
    max.message.bytes: "8388608"
    min.insync.replicas: "2"
    segment.bytes: "67108864"
    segment.ms: "86400000"
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-groups-group-relay-changelog}
spec:
  partitions: 4
  replicas: 3
  config:
    cleanup.policy: compact
    max.message.bytes: "8388608"
    min.insync.replicas: "2"
    segment.bytes: "67108864"
    segment.ms: "86400000"
