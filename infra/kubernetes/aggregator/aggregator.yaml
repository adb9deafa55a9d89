apiVersion: v1
kind: Service
metadata:
  name: hushgrid-aggregator
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: hushgrid-aggregator}
  ports:
    - {name: http, port: 8082}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hushgrid-aggregator
spec:
  # Instances share the partitions of the shares topic.
  replicas: 2
  serviceName: hushgrid-aggregator
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: hushgrid-aggregator}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: hushgrid-aggregator
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/path: /q/metrics
        prometheus.io/port: "8082"
    spec:
      automountServiceAccountToken: false
      # The links would be variables that start with HUSHGRID_ or KAFKA_, and read as settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: aggregator
          image: hushgrid-aggregator:0.2.0
          ports:
            - {name: http, containerPort: 8082}
          envFrom:
            - configMapRef: {name: hushgrid-aggregator-settings}
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: hushgrid-aggregator, key: sasl.jaas.config}
          startupProbe:
            httpGet: {path: /q/health/live, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {cpu: "2", memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
            - {name: public, mountPath: /keys/public, readOnly: true}
            - {name: secret, mountPath: /keys/secret, readOnly: true}
            - {name: kafka, mountPath: /kafka, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
        - name: public
          configMap: {name: hushgrid-public}
        - name: secret
          secret: {secretName: hushgrid-aggregator-keys, defaultMode: 0440}
        - name: kafka
          secret: {secretName: hushgrid-cluster-ca-cert}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 1Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hushgrid-aggregator
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: hushgrid-aggregator}
