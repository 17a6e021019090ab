apiVersion: apps/v1
kind: Deployment
metadata:
  name: fleetpartition-worker
spec:
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: fleetpartition
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels: *labels
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8081"
    spec:
      automountServiceAccountToken: false
      # A Service's variables, such as FLEETPARTITION_NATS_PORT, could be taken for settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: fleetpartition
          image: fleetpartition
          env:
            - name: FLEETPARTITION_ROLE
              value: worker
            - name: FLEETPARTITION_WORKERS
              value: "2"
            - name: FLEETPARTITION_DATABASE
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: database-url}
            - name: FLEETPARTITION_NATS
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: nats-url}
            - name: FLEETPARTITION_NATS_REPLICAS
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: nats-replicas, optional: true}
          ports:
            - {name: probe, containerPort: 8081}
          startupProbe:
            httpGet: {path: /healthz, port: probe}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /healthz, port: probe}
            timeoutSeconds: 3
          readinessProbe:
            httpGet: {path: /readyz, port: probe}
            periodSeconds: 5
            timeoutSeconds: 2
          resources:
            requests: {cpu: "2", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp
          emptyDir: {}
