apiVersion: apps/v1
kind: Deployment
metadata:
  name: fleetpartition-api
spec:
  replicas: 2
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: fleetpartition
      app.kubernetes.io/component: api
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
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: fleetpartition
          image: fleetpartition
          env:
            - name: FLEETPARTITION_ROLE
              value: api
            - name: FLEETPARTITION_DATABASE
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: database-url}
            - name: FLEETPARTITION_NATS
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: nats-url}
            - name: FLEETPARTITION_NATS_REPLICAS
              valueFrom:
                secretKeyRef: {name: fleetpartition, key: nats-replicas, optional: true}
            - name: FLEETPARTITION_API_KEYS_FILE
              value: /secrets/api-keys
          ports:
            - {name: grpc, containerPort: 5000}
            - {name: http, containerPort: 8080}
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
          lifecycle:
            # Time for the Service to stop sending calls here.
            preStop:
              exec:
                command: [sleep, "4"]
          resources:
            requests: {cpu: 500m, memory: 512Mi}
            limits: {memory: 1Gi}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
            - {name: api-keys, mountPath: /secrets, readOnly: true}
      volumes:
        - name: tmp
          emptyDir: {}
        - name: api-keys
          secret:
            secretName: fleetpartition
            defaultMode: 288 # 0440
            items:
              - {key: api-keys, path: api-keys}
