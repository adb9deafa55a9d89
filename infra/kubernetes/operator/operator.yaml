apiVersion: v1
kind: Service
metadata:
  name: hushgrid-operator
spec:
  clusterIP: None
  # The dashboard and the plan in force must still be served while Kafka is away.
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: hushgrid-operator}
  ports:
    - {name: http, port: 8080}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hushgrid-operator
spec:
  # One at a time: a second operator fences the first off.
  replicas: 1
  serviceName: hushgrid-operator
  # The default would hold a roll-out behind a pod that is not ready, which it may be meant to mend.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/name: hushgrid-operator}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: hushgrid-operator
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/path: /q/metrics
        prometheus.io/port: "8080"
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
        - name: operator
          image: hushgrid-operator:0.2.0
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: hushgrid-operator-settings}
          env:
            - name: KAFKA_SASL_JAAS_CONFIG
              valueFrom:
                secretKeyRef: {name: hushgrid-operator, key: sasl.jaas.config}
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
            requests: {cpu: 500m, memory: 2Gi}
            limits: {cpu: "2", memory: 2Gi}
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
            - {name: access, mountPath: /access, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {sizeLimit: 1Gi}
        - name: public
          configMap: {name: hushgrid-public}
        - name: secret
          secret: {secretName: hushgrid-operator-keys, defaultMode: 0440}
        - name: kafka
          secret: {secretName: hushgrid-cluster-ca-cert}
        - name: access
          secret: {secretName: hushgrid-operator-tokens, defaultMode: 0440}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 1Gi}
