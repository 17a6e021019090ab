# API and worker replicas that scale apart, on your own PostgreSQL and NATS.
# They need a Secret "fleetpartition" with the keys api-keys, database-url and nats-url.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - service.yaml
  - api.yaml
  - worker.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
images:
  # Add newName, with the registry that you pushed the image to.
  - name: fleetpartition
    newTag: 0.3.0
