# What 'hushgrid topics create --replicas 3 --retention-days 14' makes.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.rounds}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.enrolments}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.groups}
spec:
  partitions: 4
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.shares}
spec:
  partitions: 4
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.sums}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.cuts}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.plans}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.nodes}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.audits}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.requests}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "-1"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.telemetry}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "777600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-notices}
spec:
  partitions: 4
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata: {name: hushgrid.aggregator-reports}
spec:
  partitions: 1
  replicas: 3
  config: {cleanup.policy: delete, max.message.bytes: "4259840", retention.ms: "1209600000"}
